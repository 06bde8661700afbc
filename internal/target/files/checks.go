package files

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

// check is the log density at a point, and its gradient in v.
type check struct {
	V          []float64 `json:"v"`
	LogDensity float64   `json:"log_density"`
	Gradient   []float64 `json:"gradient"`
}

// checks are at the origin, at a draw from the prior, and at two points like the posterior's draws, where the likelihood
// and the prior both count. One that nearly overflows is moved towards the mode.
func (e *export) checks() (checks []check) {
	const halvings, largest = 12, 1e100
	m, source := e.Model, random.New(1, "target", 0)
	curvature := m.Lambda
	if l, ok := m.Likelihood.(interface{ PeakCurvature() float64 }); ok { // under a wide prior, λ of counts is far higher
		curvature = min(curvature, max(1, l.PeakCurvature()))
	}
	mode := e.nearMode(curvature)
	points := [][]float64{make([]float64, m.Rank()), make([]float64, m.Rank()), make([]float64, m.Rank()), make([]float64, m.Rank())}
	for _, v := range points[1:] {
		source.Normals(v)
	}
	for _, v := range points[2:] {
		for k, gamma := range m.Gamma {
			v[k] = mode[k] + v[k]/math.Sqrt(1+gamma*curvature)
		}
	}
	for _, v := range points {
		for range halvings {
			if c := e.checkAt(v); math.Abs(c.LogDensity)+floats.Norm(c.Gradient, 1) < largest {
				checks = append(checks, c)
				break
			}
			floats.Add(v, mode)
			floats.Scale(0.5, v)
		}
	}
	return checks
}

// checkAt takes the model's own likelihood, and multiplies in float64 by the U that is written.
func (e *export) checkAt(v []float64) check {
	m, u := e.Model, e.basis()
	rows, rank := u.Shape[0], u.Shape[1]
	w, x, d, gradient := make([]float64, len(v)), make([]float64, m.N()), make([]float64, m.N()), make([]float64, len(v))
	for k, gamma := range m.Gamma {
		w[k] = math.Sqrt(gamma) * v[k]
	}
	for i := range rows {
		row := u.row(i)
		for field := range m.Fields {
			x[field*rows+i] = linalg.Dot(row, w[field*rank:][:rank])
		}
	}
	f := m.Likelihood.Evaluate(0, x, d)
	if m.Family.Law != nil && !m.Family.IsScript() { // f leaves some constants out
		o, law := m.Observations, m.Family.Law(m.Observations)
		f = 0
		for i, y := range o.Y {
			f += law.LogDensity(y, x[i]+o.Mean, o.ExposureAt(i))
		}
	}
	for i := range rows {
		row := u.row(i)
		for field := range m.Fields {
			floats.AddScaled(gradient[field*rank:][:rank], d[field*rows+i], row)
		}
	}
	for k, gamma := range m.Gamma {
		gradient[k] = math.Sqrt(gamma)*gradient[k] - v[k]
	}
	return check{v, f - linalg.Dot(v, v)/2, gradient}
}

// nearMode climbs the log density by a fixed number of steps, each scaled as if the likelihood had this curvature.
func (e *export) nearMode(curvature float64) []float64 {
	const steps = 60
	m, evaluator := e.Model, e.Model.NewEvaluator(e.yield)
	height := func(p *model.Point) float64 {
		e.yield.Now()
		evaluator.Gradients(p)
		h := p.F
		for k, w := range p.W {
			h -= w * w / (2 * m.Gamma[k])
		}
		return h
	}
	here, there := evaluator.NewPoint(), evaluator.NewPoint()
	copy(here.W, m.NearMode)
	best, length := height(&here), 1.0
	for range steps {
		for k, gamma := range m.Gamma {
			there.W[k] = here.W[k] + length*(gamma*here.E[k]-here.W[k])/(1+gamma*curvature)
		}
		if h := height(&there); h > best {
			here, there, best, length = there, here, h, 2*length
		} else {
			length /= 4
		}
	}
	for k, gamma := range m.Gamma {
		here.W[k] /= math.Sqrt(gamma)
	}
	return here.W
}
