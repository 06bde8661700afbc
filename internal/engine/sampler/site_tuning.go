package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// thetaAdapters tune κ on the whole acceptance ratio, so that moves stay short where the sites fit poorly. They tune
// the size of a leap in θ on p(θ) Z(θ) alone.
func thetaAdapters(m *model.Model, o Options) []adapt.Adapter {
	adapters := []adapt.Adapter{restartedEachWindow{tuneKappa(m.Fields, 0.3, 1)}, scalingAdapter{m, o}}
	if usesThetaGradient(m) {
		leaps := fieldStepSizes{fields: m.Fields, sizes: thetaLeaps, tuners: leapTuners, alpha: marginalAlpha, first: 0.3, target: 0.7, most: quarterTurn}
		adapters = append(adapters, restartedEachWindow{leaps})
	}
	return adapters
}

// firstTheta is all of θ where a chain starts by default.
func firstTheta(m *model.Model, o Options) []float64 {
	theta := slices.Repeat(o.ThetaStart, m.Fields)
	if o.LearnsParameters() {
		for _, p := range m.Family.Parameters {
			theta = append(theta, math.Log(p.Of(m.Observations)))
		}
	}
	return theta
}

// scalingAdapter learns θ's mean and covariance, window by window.
type scalingAdapter struct {
	model   *model.Model
	options Options
}

func (a scalingAdapter) Start(s *adapt.State) {
	centres, size := firstTheta(a.model, a.options), a.model.ThetaLength()
	last := len(centres) - (a.model.Fields-1)*size
	s.Set(thetaCentres, centres)
	s.Set(thetaRoots, make([]float64, (a.model.Fields-1)*size*size+last*last))
	s.Set(thetaMoves, make([]float64, a.model.Fields))
	s.Set(thetaSums, like(centres))
	s.Set(thetaProducts, like(s.Vectors[thetaRoots]))
	for field := range a.model.Fields {
		root := scalingOf(a.model, s, field).root
		for i := range root.Rows {
			root.Row(i)[i] = min(a.options.ThetaPrior.SD[i], 1)
		}
	}
}

func (a scalingAdapter) Learn(s *adapt.State, step adapt.Step) {
	for field := range a.model.Fields {
		c := scalingOf(a.model, s, field)
		sums, products := c.block(s.Vectors[thetaSums]), c.square(s.Vectors[thetaProducts])
		offset := floats.SubTo(like(sums), c.block(step.Statistics[thetaValues]), c.centre)
		floats.Add(sums, offset)
		for i, v := range offset {
			floats.AddScaled(products.Row(i), v, offset)
		}
		moves := s.Vectors[thetaMoves]
		moves[field] += step.Statistics[thetaAlpha][field]
		if length := refitAfter(step); length > 0 {
			c.refit(sums, products, float64(length), moves[field])
			moves[field] = 0
			clear(sums)
			products.Clear()
		}
	}
}

// refit takes a window's mean, and averages its covariance with the previous estimate. The window's weight is its expected
// number of accepted moves, so that one in which θ stuck does not shrink the covariance to nothing.
func (c thetaScaling) refit(sums []float64, products linalg.Dense, count, moves float64) {
	size := len(sums)
	weight, covariance := 3*float64(size), linalg.NewCholesky(size)
	for i := range size {
		for j := i; j < size; j++ {
			scatter := products.Row(i)[j] - sums[i]*sums[j]/count
			covariance.R.Row(i)[j] = (moves*scatter/count + weight*linalg.Dot(c.root.Row(i), c.root.Row(j))) / (moves + weight)
		}
	}
	floats.AddScaled(c.centre, 1/count, sums)
	if !covariance.Factorise() {
		return
	}
	for i := range size {
		for j := range i + 1 {
			c.root.Row(i)[j] = covariance.R.Row(j)[i]
		}
	}
}
