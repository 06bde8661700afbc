package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/linalg"
)

var poissonFamily = Family{
	Name: "poisson", Title: "Poisson", Response: Counts, Scale: "intensity", RowByRow: true,
	New: func(o Observations) Likelihood {
		shift := o.Mean + o.Offset
		return &poisson{o.Y, floats.ScaleTo(make([]float64, len(o.Y)), math.Exp(shift), o.Exposure), shift, o.Cox}
	},
	Expect: func(o Observations, latent [][]float64) {
		floats.AddConst(o.Offset, latent[0])
		linalg.Exp(latent[0], latent[0])
	},
}

// poisson is f = Σ yᵢ(xᵢ + shift) − rateᵢ·exp xᵢ, where rate is the expected count at x = 0.
type poisson struct {
	y, rate []float64
	shift   float64
	cox     bool
}

func (p *poisson) Evaluate(first int, x, d []float64) float64 {
	y, rate, d := p.y[first:][:len(x)], p.rate[first:][:len(x)], d[:len(x)]
	linalg.Exp(d, x)
	f := 0.0
	for i, v := range x {
		expected := rate[i] * d[i]
		f += y[i]*(v+p.shift) - expected
		d[i] = y[i] - expected
	}
	return f
}

func (p *poisson) Curvature(h, x []float64) {
	linalg.Exp(h, x)
	floats.Mul(h, p.rate)
}

func (p *poisson) PriorCurvature(variance float64) float64 {
	if p.cox {
		variance *= 2 // the paper's metric has exp σ², where the prior mean has exp σ²/2
	}
	return stat.Mean(p.rate, nil) * math.Exp(min(variance/2, 50))
}

// peakCurvature is the largest count: near the posterior, a row's curvature is about its count.
func (p *poisson) peakCurvature() float64 { return slices.Max(p.y) }
