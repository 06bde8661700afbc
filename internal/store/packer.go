package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"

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

func pack[V cache.Value](ctx context.Context, known *cache.Cache[V], value V, write func(io.Writer, V) error) (part Part, err error) {
	part.stream = func(w io.Writer) error { return write(w, value) }
	if part.Bytes, err = format.Size(part.stream); err != nil {
		return Part{}, err
	}
	key, found := known.KeyOf(value)
	if !found {
		hash := sha256.New()
		if err := part.Write(ctx, hash); err != nil {
			return Part{}, err
		}
		key = hex.EncodeToString(hash.Sum(nil))
		known.Put(key, value)
	}
	part.Key = key
	return part, nil
}

func unpack[V cache.Value](known *cache.Cache[V], key string, open OpenPart, read func(io.Reader, int) (V, error)) (V, error) {
	return known.Get(key, func() (none V, err error) {
		content, size, err := open(key)
		if err != nil {
			return none, err
		}
		defer content.Close()
		value, err := read(content, size)
		// Damage is known only at the end, and it says more than the decoder's complaint.
		if _, damage := io.Copy(io.Discard, content); damage != nil {
			return none, damage
		}
		return value, err
	})
}

// Pack returns a plan's manifest and its parts. It gives up hashing once the context ends.
func (p *Packer) Pack(ctx context.Context, of *plan.Plan) (Manifest, []Part, error) {
	data, dataErr := pack(ctx, p.data, of.Data, format.WriteDataset)
	prior, priorErr := pack(ctx, p.priors, of.Model.Prior, format.WritePrior)
	spec, specErr := json.Marshal(of.Spec)
	given, givenErr := json.Marshal(of.Given)
	return Manifest{string(spec), string(given), data.Key, prior.Key, of.SetupSeconds}, []Part{data, prior},
		cmp.Or(dataErr, priorErr, specErr, givenErr)
}

// Unpack rebuilds a plan, with no decomposition of its own.
func (p *Packer) Unpack(m Manifest, fetch func(key string) ([]byte, error)) (*plan.Plan, error) {
	return p.UnpackFrom(m, func(key string) (io.ReadCloser, int, error) {
		content, err := fetch(key)
		return io.NopCloser(bytes.NewReader(content)), len(content), err
	})
}

// UnpackFrom is Unpack from streams, so it needs little memory beyond the plan's own.
func (p *Packer) UnpackFrom(m Manifest, open OpenPart) (*plan.Plan, error) {
	data, dataErr := unpack(p.data, m.Data, open, format.ReadDataset)
	prior, priorErr := unpack(p.priors, m.Prior, open, format.ReadPrior)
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

// DropLarger forgets the parts that hold more than this many bytes.
func (p *Packer) DropLarger(bytes int) {
	p.data.DropLarger(bytes)
	p.priors.DropLarger(bytes)
}
