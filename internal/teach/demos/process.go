package demos

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

// Process is a curve that is seen through Gaussian noise, worked out with plain matrices.
type Process struct {
	Places                       []float64
	Lengthscale, Variance, Noise float64
	// Seen has the places, by index, at which Y was measured.
	Seen []int
	Y    []float64
}

// jitter lets a smooth prior have a Cholesky factor, as it does where θ is learnt.
const jitter = 1e-8

func (p Process) covariance() model.Covariance {
	return model.Covariance{Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: p.Lengthscale, Variance: p.Variance}}, Jitter: jitter}
}

func (p Process) inputs() linalg.Dense { return linalg.AsRow(p.Places).Transposed() }

// factor is that of C + noise·I at some of the places.
func (p Process) factor(at []int, noise float64) *mat.Cholesky {
	c, k := p.covariance().Matrix(p.inputs(), nil), mat.NewSymDense(len(at), nil)
	for i, row := range at {
		for j, column := range at[:i] {
			k.SetSym(i, j, c.Row(row)[column])
		}
		k.SetSym(i, i, c.Row(row)[row]+noise)
	}
	var factor mat.Cholesky
	factor.Factorize(k) // the jitter sees to it
	return &factor
}

// weights has a row for each place: what each measurement adds to the posterior mean there.
func (p Process) weights() [][]float64 {
	weights := make([][]float64, len(p.Places))
	if len(p.Seen) == 0 {
		return weights
	}
	c, factor := p.covariance().Matrix(p.inputs(), nil), p.factor(p.Seen, p.Noise)
	for i := range weights {
		weights[i] = picked(c.Row(i), p.Seen)
		row := mat.NewVecDense(len(p.Seen), weights[i])
		_ = factor.SolveVecTo(row, row) // the noise keeps it well conditioned
	}
	return weights
}

// Posterior returns the mean and the standard deviation at each place.
func (p Process) Posterior() (mean, sd []float64) {
	c := p.covariance().Matrix(p.inputs(), nil)
	for i, weights := range p.weights() {
		mean = append(mean, floats.Dot(weights, p.Y))
		sd = append(sd, math.Sqrt(c.Row(i)[i]-floats.Dot(weights, picked(c.Row(i), p.Seen))))
	}
	return mean, sd
}

// Draws come from the posterior: each is a draw from the prior, moved by how far it would have missed the data.
func (p Process) Draws(count int, seed int64) (draws [][]float64) {
	var root mat.TriDense
	p.factor(linalg.Indices(len(p.Places)), 0).LTo(&root)
	weights := p.weights()
	for index := range count {
		source, x, misses := random.New(seed, "curve", index), make([]float64, len(p.Places)), make([]float64, len(p.Seen))
		source.Normals(x)
		source.Normals(misses)
		vector := mat.NewVecDense(len(x), x)
		vector.MulVec(&root, vector)
		for j, place := range p.Seen {
			misses[j] = p.Y[j] - x[place] - math.Sqrt(p.Noise)*misses[j]
		}
		for i := range x {
			x[i] += floats.Dot(weights[i], misses)
		}
		draws = append(draws, x)
	}
	return draws
}

// LogEvidence is log N(Y | 0, C + Noise·I), without its constant.
func (p Process) LogEvidence() float64 {
	factor, y := p.factor(p.Seen, p.Noise), mat.NewVecDense(len(p.Y), p.Y)
	var solved mat.VecDense
	_ = factor.SolveVecTo(&solved, y) // it only warns of lost digits
	return -(mat.Dot(y, &solved) + factor.LogDet()) / 2
}

func picked(values []float64, at []int) []float64 {
	some := make([]float64, len(at))
	for i, place := range at {
		some[i] = values[place]
	}
	return some
}

// measured simulates the data at some places, from one fixed curve.
func (p Process) measured(at []int, seed int64) Process {
	source, noise := random.New(seed, "measurements", 0), make([]float64, len(at))
	source.Normals(noise)
	p.Seen, p.Y = at, nil
	for i, place := range picked(p.Places, at) {
		p.Y = append(p.Y, math.Sin(1.1*place)+0.6*math.Cos(0.5*place+1)+math.Sqrt(p.Noise)*noise[i])
	}
	return p
}

// Sparse is a curve on a fine grid that has been measured at ten places, with a gap in the middle.
func Sparse(seed int64) Process {
	p := Process{Places: floats.Span(make([]float64, 81), 0, 10), Lengthscale: 1, Variance: 1, Noise: 0.04}
	return p.measured([]int{12, 62, 26, 73, 18, 5, 56, 31, 67, 22}, seed)
}

// Small is a curve that has been measured at each of its 24 places.
func Small() Process {
	p := Process{Places: floats.Span(make([]float64, 24), 0, 10), Lengthscale: 1.2, Variance: 1, Noise: 0.05}
	return p.measured(linalg.Indices(len(p.Places)), 1)
}

// Model is for the engine's samplers. The process must have been measured at each place.
func (p Process) Model() *model.Model {
	m, err := model.New(model.Problem{
		Inputs: p.inputs(), Covariance: p.covariance(), Family: model.FamilyNamed("gaussian"),
		Observations: model.Observations{Y: p.Y, Parameters: map[string]float64{model.Noise.Name: p.Noise}},
	}, model.Decompose)
	if err != nil {
		panic(err) // no reader's input reaches it
	}
	return m
}
