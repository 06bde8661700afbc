package exactness

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

// Rank is the number of points in the check's models, and so the length of w there.
const Rank = 6

// problem is a small model, for which each replicate simulates its own data.
type problem struct {
	// title says how the data see x.
	title string
	model *model.Model
	// observe draws one row's response.
	observe func(x float64, source *random.Source) float64
	// posteriorSD is roughly that of each element of w.
	posteriorSD [Rank]float64
	// centre and scale are each quantity's mean and sd over exact draws.
	centre, scale values
}

// problems have a likelihood that is not Gaussian and then one that is, since some mistakes show in only one of them.
var problems = sync.OnceValue(func() []*problem {
	const noiseSD, trials = 0.6, 3
	noisy := func(x float64, source *random.Source) float64 {
		var eta [1]float64
		source.Normals(eta[:])
		return x + noiseSD*eta[0]
	}
	successes := func(x float64, source *random.Source) (y float64) {
		chance := 1 / (1 + math.Exp(-x))
		for range trials {
			if source.Uniform() < chance {
				y++
			}
		}
		return y
	}
	return []*problem{
		newProblem("three yes-or-no trials at each point", "binomial", model.Observations{Exposure: slices.Repeat([]float64{trials}, Rank)}, successes),
		newProblem("Gaussian noise", "gaussian", model.Observations{Parameters: map[string]float64{model.Noise.Name: noiseSD * noiseSD}}, noisy),
	}
})

func newProblem(title, family string, o model.Observations, observe func(float64, *random.Source) float64) *problem {
	o.Y = make([]float64, Rank)
	m, err := model.New(model.Problem{
		Inputs:     linalg.AsRow(floats.Span(make([]float64, Rank), 0, 2)).Transposed(),
		Covariance: model.NewCovariance(model.Term{Kernel: model.Exponential, Variance: 4, Lengthscale: 0.7}),
		Family:     model.FamilyNamed(family), Observations: o,
		Plain: true, // so that x is never rotated, and a model holds its data in the likelihood alone
	}, model.Decompose)
	if err != nil {
		panic(err)
	}
	p := &problem{title: title, model: m, observe: observe}
	for i, gamma := range m.Gamma {
		p.posteriorSD[i] = 1 / math.Sqrt(1/gamma+m.Lambda)
	}

	var columns [len(values{})][]float64
	for s := p.newSimulator(random.New(0, "scales", 0), nil); len(columns[0]) < 1000; {
		s.simulate()
		for q, value := range s.measure(s.truth) {
			columns[q] = append(columns[q], value)
		}
	}
	for q, column := range columns {
		p.centre[q], p.scale[q] = stat.MeanStdDev(column, nil)
	}
	return p
}

// simulator draws from a problem's joint distribution of x and data.
type simulator struct {
	*problem
	source random.Source
	// evaluator has the latest data, and truth is the w that they came from.
	evaluator *model.Evaluator
	truth     []float64
	// beforeTruth is the source as it was just before the truth was drawn.
	beforeTruth random.Source
	point       model.Point
}

func (p *problem) newSimulator(source random.Source, yield linalg.Yield) *simulator {
	m := *p.model
	m.Observations.Y = make([]float64, Rank)
	evaluator := m.NewEvaluator(yield)
	return &simulator{problem: p, source: source, evaluator: evaluator, truth: make([]float64, Rank), point: evaluator.NewPoint()}
}

// simulate draws a new truth from the prior, and new data from that.
func (s *simulator) simulate() {
	m := s.evaluator.Model
	s.beforeTruth = s.source
	s.source.Normals(s.truth)
	for i, gamma := range m.Gamma {
		s.truth[i] *= math.Sqrt(gamma)
	}
	s.evaluator.LiftOne(s.point.X, s.truth)
	for i, x := range s.point.X {
		m.Observations.Y[i] = s.observe(x, &s.source)
	}
	m.Likelihood = m.Family.New(m.Observations)
	s.evaluator.Likelihood = m.Likelihood
}
