package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

var poissonFamily = Family{
	Name: "poisson", Title: "Poisson", Response: Counts, Default: true, Scale: "intensity", RowByRow: true,
	Seen: "as the log-rate of counts", Formula: "yᵢ ~ Poisson(mᵢ exp xᵢ)",
	New: func(o Observations) Likelihood {
		shift := o.Mean + o.Offset
		return &poisson{o.Y, floats.ScaleTo(make([]float64, len(o.Y)), math.Exp(shift), o.Exposure), shift, o.Cox}
	},
	Expect: toIntensities,
	Law:    func(o Observations) Law { return poissonLaw{o.Offset} },
}

func toIntensities(o Observations, latent [][]float64) {
	floats.AddConst(o.Offset, latent[0])
	linalg.Exp(latent[0], latent[0])
}

type poissonLaw struct{ offset float64 }

func (l poissonLaw) LogDensity(y, latent, exposure float64) float64 {
	mean := exposure * math.Exp(latent+l.offset)
	if y == 0 { // which an exposure of 0 allows
		return -mean
	}
	return y*(math.Log(exposure)+latent+l.offset) - mean - logGamma(y+1)
}

func (l poissonLaw) Draw(latent, exposure float64, source *random.Source) float64 {
	return drawCount(exposure*math.Exp(latent+l.offset), source)
}

func drawCount(mean float64, source *random.Source) float64 {
	const noiseIsLost = 1e15
	if mean > 0 && mean < noiseIsLost {
		return distuv.Poisson{Lambda: mean, Src: source}.Rand()
	}
	return mean
}

func logGamma(v float64) float64 {
	log, _ := math.Lgamma(v)
	return log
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

// PeakCurvature is the largest count: near the posterior, a row's curvature is about its count.
func (p *poisson) PeakCurvature() float64 { return slices.Max(p.y) }
