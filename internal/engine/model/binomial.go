package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

var binomialFamily = Family{
	Name: "binomial", Title: "binomial", Response: Successes, Default: true, Scale: "probability", RowByRow: true,
	Seen: "as the log-odds of a success", Formula: "yᵢ ~ Binomial(nᵢ, 1/(1 + exp(−xᵢ)))",
	New:    func(o Observations) Likelihood { return &binomial{logistic{o.Y, o.Mean}, o.Exposure} },
	Expect: toProbabilities,
	Law:    func(Observations) Law { return binomialLaw{} },
}

// binomial is f = Σ yᵢxᵢ − nᵢ log(1 + exp xᵢ), for y successes in n trials.
type binomial struct {
	single logistic
	trials []float64
}

func (b *binomial) Evaluate(first int, x, d []float64) (f float64) {
	y, trials, d := b.single.y[first:][:len(x)], b.trials[first:][:len(x)], d[:len(x)]
	for i, v := range x {
		d[i] = -math.Abs(v + b.single.mean)
	}
	linalg.Exp(d, d)
	for i, v := range x {
		// All is in terms of the rarer outcome, whose odds cannot overflow.
		v, odds := v+b.single.mean, d[i]
		rarer, sign := y[i], 1.0
		if v > 0 {
			rarer, sign = trials[i]-y[i], -1
		}
		f -= rarer*math.Abs(v) + trials[i]*math.Log1p(odds)
		d[i] = sign * (rarer - trials[i]*odds/(1+odds))
	}
	return f
}

func (b *binomial) Curvature(h, x []float64) {
	for i, v := range x {
		h[i] = b.trials[i] * b.single.curvatureAt(v)
	}
}

func (b *binomial) PriorCurvature(variance float64) float64 {
	return stat.Mean(b.trials, nil) * b.single.PriorCurvature(variance)
}

func (b *binomial) PeakCurvature() float64 { return slices.Max(b.trials) / 4 }

// binomialLaw takes every observation for one trial, if single.
type binomialLaw struct{ single bool }

func (l binomialLaw) LogDensity(y, latent, trials float64) float64 {
	softPlus := max(latent, 0) + math.Log1p(math.Exp(-math.Abs(latent)))
	if l.single {
		return y*latent - softPlus
	}
	return logGamma(trials+1) - logGamma(y+1) - logGamma(trials-y+1) + y*latent - trials*softPlus
}

func (l binomialLaw) Draw(latent, trials float64, source *random.Source) float64 {
	if l.single {
		trials = 1
	}
	return distuv.Binomial{N: trials, P: 1 / (1 + math.Exp(-latent)), Src: source}.Rand()
}
