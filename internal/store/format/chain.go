package format

import (
	"gradlab/internal/engine"
	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// Chain is an engine.Chain. The names of its Vectors are part of the format too.
type Chain struct {
	Iteration     int                  `cbor:"Iteration"`
	Position      position             `cbor:"Position"`
	Theta         []float64            `cbor:"Hyperparameters"`
	Delta         float64              `cbor:"Delta"`
	Vectors       map[string][]float64 `cbor:"Vectors"`
	Random        [4]uint64            `cbor:"Random"`
	Accepted      int                  `cbor:"Accepted"`
	Evaluations   int                  `cbor:"Evaluations"`
	Work          work                 `cbor:"Work"`
	Uncounted     bool                 `cbor:"Uncounted"`
	Seconds       float64              `cbor:"Seconds"`
	BurnInSeconds float64              `cbor:"BurnInSeconds"`
	Blur          float64              `cbor:"Blur,omitempty"`
	Moments       moments              `cbor:"Moments"`
	Earlier       moments              `cbor:"Earlier"`
	Failure       string               `cbor:"Failure,omitempty"`
	Received      received             `cbor:"Received,omitzero"`
}

type received struct {
	Seconds  float64 `cbor:"Seconds"`
	Compared int     `cbor:"Compared"`
	Low      float64 `cbor:"Low"`
	High     float64 `cbor:"High"`
	Mismatch string  `cbor:"Mismatch"`
}

type position struct {
	W []float64 `cbor:"W"`
	X []float64 `cbor:"X"`
	D []float64 `cbor:"D"`
	E []float64 `cbor:"E"`
	F float64   `cbor:"F"`
	V []float64 `cbor:"V"`
}

type work struct {
	Products       int `cbor:"Products"`
	Factorisations int `cbor:"Factorisations"`
	Evaluations    int `cbor:"Evaluations"`
}

type moments struct {
	Count   int       `cbor:"Count"`
	Origin  []float64 `cbor:"Origin"`
	Sum     []float64 `cbor:"Sum"`
	Squares []float64 `cbor:"Squares"`
}

// ChainOf converts a chain. The result shares its memory.
func ChainOf(c engine.Chain) Chain {
	p := c.Position
	return Chain{
		Position: position{W: p.W, X: p.X, D: p.D, E: p.E, F: p.F, V: p.V}, Delta: c.Learnt.Delta, Vectors: c.Learnt.Vectors,
		Iteration: c.Iteration, Theta: c.Theta, Random: c.Random, Accepted: c.Accepted, Evaluations: c.Evaluations,
		Uncounted: c.Uncounted, Seconds: c.Seconds, BurnInSeconds: c.BurnInSeconds, Blur: c.Blur, Failure: c.Failure,
		Work: work(c.Work), Moments: moments(c.Moments), Earlier: moments(c.Earlier), Received: received(c.Received),
	}
}

// Restore is the inverse of ChainOf.
func (c Chain) Restore() engine.Chain {
	p := c.Position
	return engine.Chain{
		Position:  sampler.Position{Point: model.Point{W: p.W, X: p.X, D: p.D, E: p.E, F: p.F}, V: p.V},
		Learnt:    adapt.State{Delta: c.Delta, Vectors: c.Vectors},
		Iteration: c.Iteration, Theta: c.Theta, Random: c.Random, Accepted: c.Accepted, Evaluations: c.Evaluations,
		Uncounted: c.Uncounted, Seconds: c.Seconds, BurnInSeconds: c.BurnInSeconds, Blur: c.Blur, Failure: c.Failure,
		Work: sampler.Work(c.Work), Moments: engine.Moments(c.Moments), Earlier: engine.Moments(c.Earlier), Received: engine.Received(c.Received),
	}
}
