// Package portable turns a plan into bytes and back, for the store and for workers. The plan that comes back has the
// very rows and basis of the one that went, on any machine.
package portable

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"

	"gradlab/internal/cache"
	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
)

// Manifest is a plan's small part. It names the large parts, which plans share, by the hashes of their bytes.
type Manifest struct {
	// Spec and Given are JSON.
	Spec, Given  string
	Data, Prior  string
	SetupSeconds float64 `db:"setup_seconds"`
}

// Part is a data set or a prior. It is encoded only for one who lacks it.
type Part struct {
	Key    string
	Encode func() ([]byte, error)
}

// Fetch returns the bytes of a part.
type Fetch func(key string) ([]byte, error)

// Packer remembers recent parts, so that they are neither hashed nor decoded twice.
type Packer struct {
	data   *cache.Cache[*datasets.Dataset]
	priors *cache.Cache[*model.Prior]
}

// NewPacker returns a packer that holds up to this many bytes of priors, and a quarter as many of data.
func NewPacker(memory int) *Packer {
	return &Packer{cache.New[*datasets.Dataset](memory / 4), cache.New[*model.Prior](memory)}
}

func keyOf(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func pack[V cache.Value](known *cache.Cache[V], value V, plain any) (Part, error) {
	part, found := Part{Encode: func() ([]byte, error) { return Encode(plain) }}, false
	if part.Key, found = known.KeyOf(value); found {
		return part, nil
	}
	content, err := part.Encode()
	if err == nil {
		part.Key = keyOf(content)
		known.Put(part.Key, value)
	}
	return part, err
}

// PackData returns a data set as a part.
func (p *Packer) PackData(data *datasets.Dataset) (Part, error) { return pack(p.data, data, data) }

// Pack returns the plan's manifest and its parts.
func (p *Packer) Pack(plan *engine.Plan) (Manifest, []Part, error) {
	data, dataErr := p.PackData(plan.Data)
	prior, priorErr := pack(p.priors, plan.Model.Prior, plan.Model.Prior.Save())
	spec, specErr := json.Marshal(plan.Spec)
	given, givenErr := json.Marshal(plan.Given)
	return Manifest{string(spec), string(given), data.Key, prior.Key, plan.SetupSeconds}, []Part{data, prior},
		errors.Join(dataErr, priorErr, specErr, givenErr)
}

func fetchAs[T any](key string, fetch Fetch) (value T, err error) {
	content, err := fetch(key)
	if err != nil {
		return value, err
	}
	return Decode[T](content)
}

// UnpackData returns the data set with a key.
func (p *Packer) UnpackData(key string, fetch Fetch) (*datasets.Dataset, error) {
	return p.data.Get(key, func() (*datasets.Dataset, error) { return fetchAs[*datasets.Dataset](key, fetch) })
}

// Unpack rebuilds a plan, with no decomposition of its own.
func (p *Packer) Unpack(m Manifest, fetch Fetch) (*engine.Plan, error) {
	data, dataErr := p.UnpackData(m.Data, fetch)
	prior, priorErr := p.priors.Get(m.Prior, func() (*model.Prior, error) {
		saved, err := fetchAs[model.SavedPrior](m.Prior, fetch)
		if err != nil {
			return nil, err
		}
		return saved.Restore()
	})
	spec, specErr := engine.ParseSpec([]byte(m.Spec))
	given, givenErr := engine.ParseSpec([]byte(m.Given))
	if err := errors.Join(dataErr, priorErr, specErr, givenErr); err != nil {
		return nil, err
	}
	plan, err := engine.NewPlan(spec, data, func(model.Request) (*model.Prior, error) { return prior, nil })
	if err == nil {
		plan.Spec, plan.Given, plan.SetupSeconds = spec, given, m.SetupSeconds
	}
	return plan, err
}
