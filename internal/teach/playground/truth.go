package playground

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/viz"
)

// posterior is known up to a constant. It is log-concave under each of the Likelihoods.
type posterior struct {
	*model.Model
	law model.Law
	// precision is C⁻¹.
	precision [2][2]float64
}

func newPosterior(m *model.Model) posterior {
	p := posterior{Model: m, law: m.Family.Law(m.Observations)}
	for k, gamma := range m.Gamma {
		for i := range 2 {
			for j := range 2 {
				p.precision[i][j] += m.Row(i)[k] * m.Row(j)[k] / gamma
			}
		}
	}
	return p
}

func (p posterior) logLikelihood(axis int, x float64) float64 {
	return p.law.LogDensity(p.Observations.Y[axis], x, 1)
}

func (p posterior) logPrior(x viz.Point) float64 {
	return -(p.precision[0][0]*x[0]*x[0]+p.precision[1][1]*x[1]*x[1])/2 - p.precision[0][1]*x[0]*x[1]
}

func (p posterior) logDensity(x viz.Point) float64 {
	return p.logPrior(x) + p.logLikelihood(0, x[0]) + p.logLikelihood(1, x[1])
}

// laplace returns the mode, by Newton's method, with the ellipse of the curvature there.
func (p posterior) laplace() (e viz.Ellipse) {
	const steps = 40
	slope, curvature := make([]float64, 2), make([]float64, 2)
	for range steps {
		x := e.Centre
		p.Likelihood.Evaluate(0, x[:], slope)
		p.Likelihood.Curvature(curvature, x[:])
		a, b, c := p.precision[0][0]+curvature[0], p.precision[0][1], p.precision[1][1]+curvature[1]
		e.Axes = [2]viz.Point{{1 / math.Sqrt(a), 0}, viz.Point{-b / a, 1}.Times(1 / math.Sqrt(c-b*b/a))}
		for i := range 2 {
			slope[i] -= floats.Dot(p.precision[i][:], x[:])
		}
		step := e.Axes[0].Times(floats.Dot(e.Axes[0][:], slope)).Plus(e.Axes[1].Times(floats.Dot(e.Axes[1][:], slope)))
		e.Centre = x.Plus(step.Times(1 / max(1, math.Hypot(step[0], step[1])))) // a long step could overshoot
	}
	return e
}

// contour is where the log-density has fallen so far from the mode. Each ray from there crosses it once.
func (p posterior) contour(near viz.Ellipse, fall float64) (points []viz.Point) {
	const halvings, furthest = 24, 512
	level := p.logDensity(near.Centre) - fall
	for _, onEllipse := range near.Arc(1, 0, 2*math.Pi) {
		direction, inside, outside := onEllipse.Minus(near.Centre), 0.0, float64(furthest)
		for range halvings {
			if middle := (inside + outside) / 2; p.logDensity(near.Centre.Plus(direction.Times(middle))) > level {
				inside = middle
			} else {
				outside = middle
			}
		}
		points = append(points, near.Centre.Plus(direction.Times(inside)))
	}
	return points
}

// truth has the contours that for a Gaussian lie at one and two standard deviations, and the marginals by quadrature.
func (p posterior) truth() (t viz.Truth) {
	const cells, negligible = 200, 14
	near := p.laplace()
	t.Names, t.Prior = [2]string{"x₁", "x₂"}, new(viz.Ellipse)
	t.Contours = []viz.Contour{{p.contour(near, 0.5)}, {p.contour(near, 2)}}
	for k, gamma := range p.Gamma {
		t.Prior.Axes[k] = viz.Point{p.Row(0)[k], p.Row(1)[k]}.Times(math.Sqrt(gamma))
	}

	edge, peak := p.contour(near, negligible), p.logDensity(near.Centre)
	var logLikelihoods [2][cells]float64
	for axis := range t.Marginals {
		low, high := math.Inf(1), math.Inf(-1)
		for _, point := range edge {
			low, high = min(low, point[axis]), max(high, point[axis])
		}
		t.Marginals[axis] = viz.Density{At: floats.Span(make([]float64, cells), low, high), Height: make([]float64, cells)}
		for i, x := range t.Marginals[axis].At {
			logLikelihoods[axis][i] = p.logLikelihood(axis, x)
		}
	}
	across, up := t.Marginals[0], t.Marginals[1]
	for i, x1 := range across.At {
		for j, x2 := range up.At {
			density := math.Exp(p.logPrior(viz.Point{x1, x2}) + logLikelihoods[0][i] + logLikelihoods[1][j] - peak)
			across.Height[i], up.Height[j] = across.Height[i]+density, up.Height[j]+density
		}
	}
	for axis, m := range t.Marginals {
		t.Mean[axis] = floats.Dot(m.At, m.Height) / floats.Sum(m.Height)
		floats.Scale(1/(floats.Sum(m.Height)*(m.At[1]-m.At[0])), m.Height)
	}
	return t
}
