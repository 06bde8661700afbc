// Package entrant makes the draws that another program might enter in a race, right and wrong.
package entrant

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/reference"
	"gradlab/internal/testkit"
	"gradlab/internal/trace"
)

// Draws has a matrix for each chain, with a row for each draw of x.
type Draws []linalg.Dense

// Of runs the first sampler of a plan.
func Of(p *plan.Plan) (d Draws) {
	e := p.Entries[0]
	for c := range p.Chains {
		d = append(d, chainOf(e, c))
	}
	return d
}

func chainOf(e *engine.Entry, index int) linalg.Dense {
	stepper, ev := e.NewStepper(), e.Model.NewUnrotatedEvaluator(nil)
	warm, _ := stepper.Advance(e.NewChain(index), e.BurnIn)
	_, segment := stepper.Advance(warm, e.Draws)
	x := linalg.NewDense(e.Draws, e.Model.N())
	for k := range x.Rows {
		if e.KeepsW() {
			ev.LiftOne(x.Row(k), segment.Draws.Row(k))
		} else {
			copy(x.Row(k), segment.Draws.Row(k))
		}
		floats.AddConst(e.Model.Observations.Mean, x.Row(k))
	}
	return x
}

// Langevin is unadjusted, in v. Its step is a share of the largest that is stable near the mode.
func Langevin(m *model.Model, seed int64, chains, draws int, share float64) (d Draws) {
	const burnIn = 500
	ev := m.NewUnrotatedEvaluator(nil)
	p, noise := ev.NewPoint(), make([]float64, m.Rank())
	// step takes v to v + h∇log π + heat·√(2h)·η.
	step := func(h, heat float64) {
		ev.Gradients(&p)
		for j, gamma := range m.Gamma {
			p.W[j] += h*(gamma*p.E[j]-p.W[j]) + heat*math.Sqrt(2*h*gamma)*noise[j]
		}
	}
	for range 10 {
		h := 0.2 / stiffness(ev, p.X)
		for range 30 {
			step(h, 0)
		}
	}
	h := share * 2 / stiffness(ev, p.X)
	for c := range chains {
		source, x := random.New(seed, "langevin", c), linalg.NewDense(draws, m.N())
		for k := -burnIn; k < draws; k++ {
			source.Normals(noise)
			step(h, 1)
			if k >= 0 {
				copy(x.Row(k), p.X)
				floats.AddConst(m.Observations.Mean, x.Row(k))
			}
		}
		d = append(d, x)
	}
	return d
}

// stiffness is the largest eigenvalue of the Hessian of −log π in v, by the power method.
func stiffness(ev *model.Evaluator, at []float64) (largest float64) {
	h, x, w := make([]float64, ev.N), make([]float64, ev.N), make([]float64, len(ev.Gamma))
	ev.Curvature(h, at)
	floats.AddConst(1, w)
	for range 20 {
		floats.Scale(1/floats.Norm(w, 2), w)
		ev.LiftOne(x, w)
		floats.Mul(x, h)
		ev.ProjectOne(w, x)
		floats.Mul(w, ev.Gamma)
		largest = floats.Norm(w, 2)
	}
	return 1 + largest
}

// Map changes each value, given its component.
func (d Draws) Map(change func(component int, x float64) float64) (changed Draws) {
	for _, chain := range d {
		next := linalg.NewDense(chain.Rows, chain.Cols)
		for k := range chain.Rows {
			for i, x := range chain.Row(k) {
				next.Row(k)[i] = change(i, x)
			}
		}
		changed = append(changed, next)
	}
	return changed
}

// Widened multiplies each draw's distance from the mean. That is the same in x and in v.
func (d Draws) Widened(factor float64) Draws {
	means := make([]float64, d[0].Cols)
	for _, chain := range d {
		columns := chain.Transposed()
		for i := range means {
			means[i] += stat.Mean(columns.Row(i), nil) / float64(len(d))
		}
	}
	return d.Map(func(i int, x float64) float64 { return means[i] + factor*(x-means[i]) })
}

// Rounded keeps so many decimals, as a file might.
func (d Draws) Rounded(decimals int) Draws {
	unit := math.Pow10(decimals)
	return d.Map(func(_ int, x float64) float64 { return math.Round(x*unit) / unit })
}

// Trace has no costs.
func (d Draws) Trace() trace.Trace {
	t := trace.Trace{Draws: d[0].Rows, Rows: d[0].Cols, Fields: 1}
	for _, chain := range d {
		columns, series := chain.Transposed(), make([][]float64, chain.Cols)
		for i := range series {
			series[i] = columns.Row(i)
		}
		t.Chains = append(t.Chains, trace.Chain{Read: trace.InMemory(series), Spent: trace.Spent{Iterations: chain.Rows}})
	}
	return t
}

// Reference is the one for an entry with so many draws in all.
func Reference(m *model.Model, seed int64, draws int) (r *judge.Reference) {
	for full := reference.NewFull(m, seed, draws); r == nil; {
		r = full.Advance(nil)
	}
	return r
}

// Check holds the draws to a reference. Their slowest components say whether they have mixed.
func (d Draws) Check(t testing.TB, m *model.Model, r *judge.Reference) *judge.Departure {
	t.Helper()
	draws := d.Trace()
	summary, tasks, _ := judge.Summarise(draws, judge.Options{SlowestOnly: true})
	var scratch judge.Scratch
	for _, task := range tasks {
		testkit.Must(0, task(&scratch))(t)
	}
	return r.Depart(testkit.Must(reference.Measure(m, r, draws, nil))(t), summary.Standing().Worst)
}

// Answer is "true", "false" or "null".
func Answer(agrees *bool) string {
	if agrees == nil {
		return "null"
	}
	return strconv.FormatBool(*agrees)
}

// Spec is that of one of our samplers on a data set. model has fields of JSON, or is empty.
func Spec(dataset, model, sampler string, chains, burnIn, draws, seed int) string {
	return fmt.Sprintf(`{"dataset": %q, "model": {%s}, "samplers": [{"name": %q}], "chains": %d, "burn_in": %d, "draws": %d, "seed": %d}`,
		dataset, model, sampler, chains, burnIn, draws, seed)
}
