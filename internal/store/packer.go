package store

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"

	"gradlab/internal/cache"
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/store/format"
)

// Manifest is a plan's small part. It names the large parts, which plans share, by the hashes of their bytes.
type Manifest struct {
	// Spec and Given are JSON.
	Spec         string  `db:"spec" cbor:"Spec"`
	Given        string  `db:"given" cbor:"Given"`
	Data         string  `db:"data" cbor:"Data"`
	Prior        string  `db:"prior" cbor:"Prior"`
	SetupSeconds float64 `db:"setup_seconds" cbor:"SetupSeconds"`
}

// Part is a data set or a prior. It is encoded only if its receiver lacks it.
type Part struct {
	Key string
	// Bytes is its stored size.
	Bytes  int
	Encode func() ([]byte, error)
}

// Fetch returns the bytes of a part.
type Fetch func(key string) ([]byte, error)

// Packer turns a plan into a manifest and parts, and back. The plan that comes back has the very rows and basis of the
// one that went, on any machine. It remembers recent parts, so that they are neither hashed nor decoded twice.
type Packer struct {
	data   *cache.Cache[*datasets.Dataset]
	priors *cache.Cache[*model.Prior]
}

// NewPacker returns a packer that holds up to this many bytes of priors, and a quarter as many of data.
func NewPacker(memory int) *Packer {
	return &Packer{cache.New[*datasets.Dataset](memory / 4), cache.New[*model.Prior](memory)}
}

func keyOf(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func pack[V cache.Value](known *cache.Cache[V], value V, encode func(V) ([]byte, error)) (Part, error) {
	content, err := encode(value)
	if err != nil {
		return Part{}, err
	}
	key, found := known.KeyOf(value)
	if !found {
		key = keyOf(content)
		known.Put(key, value)
	}
	return Part{key, len(content), func() ([]byte, error) { return encode(value) }}, nil
}

func unpack[V cache.Value](known *cache.Cache[V], key string, fetch Fetch, decode func([]byte) (V, error)) (V, error) {
	return known.Get(key, func() (none V, err error) {
		content, err := fetch(key)
		if err != nil {
			return none, err
		}
		return decode(content)
	})
}

// PackData returns a data set as a part.
func (p *Packer) PackData(data *datasets.Dataset) (Part, error) {
	return pack(p.data, data, format.EncodeDataset)
}

// UnpackData returns the data set with a key.
func (p *Packer) UnpackData(key string, fetch Fetch) (*datasets.Dataset, error) {
	return unpack(p.data, key, fetch, format.DecodeDataset)
}

// Pack returns a plan's manifest and its parts.
func (p *Packer) Pack(of *plan.Plan) (Manifest, []Part, error) {
	data, dataErr := p.PackData(of.Data)
	prior, priorErr := pack(p.priors, of.Model.Prior, format.EncodePrior)
	spec, specErr := json.Marshal(of.Spec)
	given, givenErr := json.Marshal(of.Given)
	return Manifest{string(spec), string(given), data.Key, prior.Key, of.SetupSeconds}, []Part{data, prior},
		errors.Join(dataErr, priorErr, specErr, givenErr)
}

// Unpack rebuilds a plan, with no decomposition of its own.
func (p *Packer) Unpack(m Manifest, fetch Fetch) (*plan.Plan, error) {
	data, dataErr := p.UnpackData(m.Data, fetch)
	prior, priorErr := unpack(p.priors, m.Prior, fetch, format.DecodePrior)
	spec, specErr := plan.ParseSpec([]byte(m.Spec))
	given, givenErr := plan.ParseSpec([]byte(m.Given))
	if err := errors.Join(dataErr, priorErr, specErr, givenErr); err != nil {
		return nil, err
	}
	rebuilt, err := plan.OnPrior(spec, data, prior)
	if err == nil {
		rebuilt.Spec, rebuilt.Given, rebuilt.SetupSeconds = spec, given, m.SetupSeconds
	}
	return rebuilt, err
}
