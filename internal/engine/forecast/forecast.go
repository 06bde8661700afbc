// Package forecast goes from draws of a row's latent values to what may be observed there, and scores that against
// what was.
package forecast

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

// Forecaster simulates observations. It serves one goroutine.
type Forecaster struct {
	family       model.Family
	observations model.Observations
	// laws has one for each draw where the likelihood's parameters are learnt, and otherwise one for all.
	laws   []model.Law
	source random.Source
	// columns has the present row's value of each column that a script reads, and learnt each draw's value of its parameters.
	columns, learnt map[string][]float64
	err             error
}

// New takes the observations with each draw's parameters, or with one set for all. The k-th latent value of a row goes
// with the k-th of them, counting round.
func New(family model.Family, observations []model.Observations, seed int64) *Forecaster {
	f := &Forecaster{family: family, observations: observations[0], source: random.New(seed, "observations", 0)}
	f.observations.Failed = func(err error) {
		if f.err = cmp.Or(f.err, err); observations[0].Failed != nil {
			observations[0].Failed(err)
		}
	}
	for i := 0; i < len(observations) && family.Law != nil; i++ {
		o := observations[i]
		o.Failed = f.observations.Failed
		f.laws = append(f.laws, family.Law(o))
	}
	if family.IsScript() && len(observations) > 1 {
		f.learnt = map[string][]float64{}
		for _, p := range family.Parameters {
			for _, o := range observations {
				f.learnt[p.Name] = append(f.learnt[p.Name], p.Of(o))
			}
		}
	}
	return f
}

// Err is the first failure of a script's expected(x) or draw(x). What was forecast since is not to be used.
func (f *Forecaster) Err() error { return f.err }

// MoveTo makes one row of some columns the one that is forecast. Only a script reads them.
func (f *Forecaster) MoveTo(columns map[string][]float64, row int) {
	f.columns = model.SomeRows(columns, row)
}

// lawOf is that of the k-th latent value, at the present row.
func (f *Forecaster) lawOf(k int) model.Law {
	return model.LawOfRow(f.laws[k%len(f.laws)], f.columns, 0)
}

// eachLaw visits the law of each of so many latent values.
func (f *Forecaster) eachLaw(count int, visit func(k int, law model.Law)) {
	law := f.lawOf(0)
	for k := 0; k < count && f.err == nil; k++ {
		if len(f.laws) > 1 {
			law = f.lawOf(k)
		}
		visit(k, law)
	}
}

// Expect replaces draws of each field at the present row by the expected response.
func (f *Forecaster) Expect(fields [][]float64) {
	o, count := f.observations, len(fields[0])
	if o.Columns = f.columns; f.learnt != nil {
		o.Columns = map[string][]float64{}
		maps.Copy(o.Columns, f.columns)
		for name, values := range f.learnt {
			o.Columns[name] = slices.Repeat(values, 1+count/len(values))[:count]
		}
	}
	f.family.Expect(o, fields)
}

// Simulate draws an observation for each latent value of a single field, prior mean included.
func (f *Forecaster) Simulate(latent []float64, exposure float64) []float64 {
	draws := make([]float64, len(latent))
	f.eachLaw(len(latent), func(k int, law model.Law) { draws[k] = law.Draw(latent[k], exposure, &f.source) })
	return draws
}

// Interval holds a new observation with probability 95% or, for counts, a little more. It is NaN for classes,
// where the exposure is, and where a script draws none.
func (f *Forecaster) Interval(latent []float64, exposure float64) (lower, upper float64) {
	if f.family.Response.IsClass() || f.family.NoDraw || math.IsNaN(exposure) {
		return math.NaN(), math.NaN()
	}
	// Every row has the same random numbers, so that its interval does not depend on the rows before it.
	defer func(before random.Source) { f.source = before }(f.source)
	draws := f.Simulate(latent, exposure)
	if floats.HasNaN(draws) {
		return math.NaN(), math.NaN()
	}
	tail := (len(draws) - 1) / 40
	return nthSmallest(draws, tail), nthSmallest(draws, len(draws)-1-tail)
}

// nthSmallest is Hoare's selection, since a sort for each row would take most of the time of a long file. It reorders values.
func nthSmallest(values []float64, n int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, left, right := values[n], low, high
		for left <= right {
			for values[left] < pivot {
				left++
			}
			for values[right] > pivot {
				right--
			}
			if left <= right {
				values[left], values[right] = values[right], values[left]
				left, right = left+1, right-1
			}
		}
		if right < n {
			low = left
		}
		if n < left {
			high = right
		}
	}
	return values[n]
}

// Rank is the probability of an observation below y, with ties split at random. Under the model it is uniform.
func (f *Forecaster) Rank(latent []float64, y, exposure float64) float64 {
	draws := f.Simulate(latent, exposure)
	below, level := floats.Count(func(v float64) bool { return v < y }, draws), floats.Count(func(v float64) bool { return v == y }, draws)
	return (float64(below) + f.source.Uniform()*float64(level+1)) / float64(len(draws)+1)
}
