package script

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// point is a position, with what a script has read of it so far.
type point struct {
	sampler.Position
	known
	gradient, unrotatedX []float64
	logDensity           float64
}

type known struct {
	// hasE says that e is computed, and countedE that it has been read.
	hasE, countedE                   bool
	hasGradient, hasLogDensity, hasX bool
}

// field is what a machine needs to make points.
type field struct {
	evaluator *model.Evaluator
	// unrotated is made when a script reads x, on a model whose evaluator has rotated it.
	unrotated *model.Evaluator
	// precision is 1/γ.
	precision, scratch []float64
	pool               []*point
	evaluationCost     int
}

func newField(ev *model.Evaluator) field {
	f := field{evaluator: ev, precision: make([]float64, len(ev.Gamma)), scratch: make([]float64, max(len(ev.Gamma), ev.Model.N()))}
	for i, gamma := range ev.Gamma {
		f.precision[i] = 1 / gamma
	}
	// A product reads the basis, and the likelihood takes a slow function of each row.
	const bytesPerOperation, overhead = 50, 100
	f.evaluationCost = overhead + ev.Model.Fields*ev.Model.Prior.Bytes()/bytesPerOperation + ev.Model.N()*int(slow)/4
	return f
}

// unusedPoint returns one that no slot holds.
func (m *machine) unusedPoint() *point {
	m.operations += len(m.pool) * len(m.points) / 4
	for _, p := range m.pool {
		if !slices.Contains(m.points, p) {
			return p
		}
	}
	p := &point{Position: sampler.Position{Point: m.evaluator.NewPoint()}}
	m.pool = append(m.pool, p)
	return p
}

func (m *machine) evaluate(w []float64, withGradient bool) *point {
	p := m.unusedPoint()
	copy(p.W, w)
	if p.known = (known{hasE: withGradient}); withGradient {
		m.evaluator.Gradients(&p.Point)
	} else {
		m.evaluator.Values(&p.Point)
	}
	m.work.Add(sampler.Work{Products: 1, Evaluations: 1})
	return p
}

func (m *machine) eOf(p *point) []float64 {
	if !p.hasE {
		m.evaluator.ProjectOne(p.E, p.D)
	}
	if !p.countedE {
		m.work.Products++
	}
	p.hasE, p.countedE = true, true
	return p.E
}

// gradientOf is e − w/γ.
func (m *machine) gradientOf(p *point) []float64 {
	if !p.hasGradient {
		p.gradient, p.hasGradient = slices.Grow(p.gradient[:0], len(p.W))[:len(p.W)], true
		linalg.Multiply(p.gradient, p.W, m.precision)
		linalg.Subtract(p.gradient, m.eOf(p), p.gradient)
		m.spend(2*len(p.W), quick)
	}
	return p.gradient
}

// logDensityOf is f − Σw²/2γ.
func (m *machine) logDensityOf(p *point) float64 {
	if !p.hasLogDensity {
		scaled := m.scratch[:len(p.W)]
		linalg.Multiply(scaled, p.W, m.precision)
		p.logDensity, p.hasLogDensity = p.F-floats.Dot(scaled, p.W)/2, true
		m.spend(2*len(p.W), quick)
	}
	return p.logDensity
}

func (m *machine) xOf(p *point) []float64 {
	target := m.evaluator.Model
	if !target.HasClosedForm() {
		return p.X
	}
	if m.unrotated == nil {
		m.unrotated = target.NewUnrotatedEvaluator(m.evaluator.Yield)
	}
	if !p.hasX {
		p.unrotatedX, p.hasX = slices.Grow(p.unrotatedX[:0], target.N())[:target.N()], true
		m.unrotated.LiftOne(p.unrotatedX, p.W)
	}
	return p.unrotatedX
}
