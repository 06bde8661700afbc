package format

import (
	"gradlab/internal/datasets"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/engine/model"
)

// These are the parts of a data set whose model was chosen on evidence.

type term struct {
	Lengthscale  float64   `cbor:"Lengthscale"`
	Variance     float64   `cbor:"Variance"`
	Lengthscales []float64 `cbor:"Lengthscales"`
}

// splitTerms translates a list of terms to the format, which has the first apart from the further ones.
func splitTerms(terms model.Terms) (first term, further []term) {
	for place, t := range terms {
		stored := term{t.Lengthscale, t.Variance, t.Lengthscales}
		if place == 0 {
			first = stored
		} else {
			further = append(further, stored)
		}
	}
	return first, further
}

// joinTerms is the inverse of splitTerms. The terms have only their numbers.
func joinTerms(first term, further []term) model.Terms {
	return Each(append([]term{first}, further...), func(t term) model.Term {
		return model.Term{Lengthscale: t.Lengthscale, Variance: t.Variance, Lengthscales: t.Lengthscales}
	})
}

type constraints struct {
	Likelihood string             `cbor:"Likelihood"`
	Kernel     string             `cbor:"Kernel"`
	First      term               `cbor:"First"`
	Further    []term             `cbor:"Further"`
	Each       bool               `cbor:"Each"`
	Period     float64            `cbor:"Period"`
	Along      string             `cbor:"Along"`
	PriorMean  *float64           `cbor:"PriorMean"`
	Parameters map[string]float64 `cbor:"Parameters"`
	Learnt     bool               `cbor:"Learnt"`
	Source     string             `cbor:"Source,omitempty"`
}

func constraintsOf(i datasets.Info) *constraints {
	if !i.Chosen {
		return nil
	}
	c := i.Asked
	first, further := splitTerms(c.Terms)
	return &constraints{c.Likelihood, c.Kernel, first, further, c.Each, c.Period, c.Along, c.PriorMean, c.Parameters, c.Learnt, c.Source}
}

func (c *constraints) restore() datasets.Constraints {
	if c == nil {
		return datasets.Constraints{}
	}
	return datasets.Constraints{
		Likelihood: c.Likelihood, Kernel: c.Kernel, Terms: joinTerms(c.First, c.Further), Each: c.Each,
		Period: c.Period, Along: c.Along, PriorMean: c.PriorMean, Parameters: c.Parameters, Learnt: c.Learnt, Source: c.Source,
	}
}

type scores struct {
	Error    float64 `cbor:"Error"`
	LogLoss  float64 `cbor:"LogLoss"`
	Coverage float64 `cbor:"Coverage"`
}

type holdout struct {
	Share    float64 `cbor:"Share"`
	Constant *scores `cbor:"Constant"`
	Linear   *scores `cbor:"Linear"`
}

func holdoutOf(h *datasets.Holdout) *holdout {
	if h == nil {
		return nil
	}
	return &holdout{h.Share, (*scores)(h.Constant), (*scores)(h.Linear)}
}

func (h *holdout) restore() *datasets.Holdout {
	if h == nil {
		return nil
	}
	return &datasets.Holdout{Share: h.Share, Constant: (*forecast.Scores)(h.Constant), Linear: (*forecast.Scores)(h.Linear)}
}

type label struct {
	Name  string `cbor:"Name"`
	Codes []int  `cbor:"Codes"`
}

type fault struct {
	Kind    datasets.FaultKind `cbor:"Kind"`
	Message string             `cbor:"Message"`
}

type check struct {
	Rows     int     `cbor:"Rows"`
	Coverage float64 `cbor:"Coverage"`
	Faults   []fault `cbor:"Faults"`
}

func checkOf(c *datasets.Check) *check {
	if c == nil {
		return nil
	}
	return &check{c.Rows, c.Coverage, Each(c.Faults, func(f datasets.Fault) fault { return fault(f) })}
}

func (c *check) restore() *datasets.Check {
	if c == nil {
		return nil
	}
	return &datasets.Check{Rows: c.Rows, Coverage: c.Coverage, Faults: Each(c.Faults, func(f fault) datasets.Fault { return datasets.Fault(f) })}
}
