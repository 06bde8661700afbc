package sampler

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

func TestATreesLeapsAreReversibleAndKeepVolumeAndEnergy(t *testing.T) {
	for _, family := range model.Families {
		m := testkit.Must(model.New(headedProblem(family), model.Decompose))(t)
		ev, source, rank := m.NewEvaluator(nil), random.New(1, family.Name, 0), m.Rank()
		w := &Walker{Position: Position{Point: ev.NewPoint(), V: like(m.Gamma)}, State: adapt.State{Delta: 0.02}}
		adapt.Windows{Gamma: m.Gamma}.Start(&w.State)
		floats.Span(adapt.Scales(w.State), 0.5, 1.5)
		tree, start := newTree(ev), make([]float64, 2*rank)
		source.Normals(start)
		checkFlow(t, func(state []float64) []float64 {
			copy(w.V, state)
			floats.MulTo(w.W, w.V, tree.root)
			ev.Gradients(&w.Point)
			w.Noise = &script{normals: state[rank:], uniform: 0.9}
			tree.reset(w)
			energy := 0.0
			for range 15 {
				ev.Gradients(tree.beginLeap())
				energy = tree.endLeap()
			}
			if !testkit.Near(energy, tree.firstEnergy, 0.1) {
				t.Fatalf("%s: short leaps took the energy from %v to %v", family.Name, tree.firstEnergy, energy)
			}
			return slices.Concat(tree.tip.V, tree.tip.momentum)
		}, start)
	}
}

// heldMomentum draws the same momentum every time.
type heldMomentum struct {
	*random.Source
	momentum []float64
}

func (h heldMomentum) Normals(dst []float64) { copy(dst, h.momentum) }

// Given its momentum, a step moves among the points of one leapfrog path. The flow from any of them to another, which is
// its weight times the chance of that move, must equal the flow back.
func TestNUTSIsInDetailedBalanceAlongAPath(t *testing.T) {
	const depth, points, repeats, delta = 4, 16, 4000, 0.5
	problem := headedProblem(model.FamilyNamed("poisson"))
	problem.Inputs, problem.Observations.Y, problem.Observations.Exposure = testkit.Line(0, 9), []float64{5, 0}, []float64{1, 1}
	m := testkit.Must(model.New(problem, model.Decompose))(t)
	ev, source := m.NewEvaluator(nil), random.New(1, "", 0)
	w := &Walker{State: adapt.State{Delta: delta}, Noise: &script{normals: []float64{0.8, -1.5}, uniform: 0.9}}
	adapt.Windows{Gamma: m.Gamma}.Start(&w.State)
	transition := nuts.New(ev, Options{Values: map[string]any{MaxDepth.Name: float64(depth)}})
	transition.Start(w)

	var path []treeEnd
	var weights []float64
	line := newTree(ev)
	line.reset(w)
	for range points {
		ev.Gradients(line.beginLeap())
		weights = append(weights, math.Exp(line.firstEnergy-line.endLeap()))
		path = append(path, treeEnd{line.tip.Clone(), slices.Clone(line.tip.momentum)})
	}
	var moves [points][points]float64
	for from, start := range path {
		w.Noise = heldMomentum{&source, start.momentum}
		for range repeats {
			w.copyFrom(&start.Position)
			transition.Step(w)
			if to := slices.IndexFunc(path, func(p treeEnd) bool { return floats.EqualApprox(p.V, w.V, 1e-7) }); to >= 0 {
				moves[from][to]++
			}
		}
	}
	compared := 0
	for a := range points {
		for b := range a {
			there, back := weights[a]*moves[a][b], weights[b]*moves[b][a]
			if sd := math.Sqrt(weights[a]*weights[a]*(1+moves[a][b]) + weights[b]*weights[b]*(1+moves[b][a])); !testkit.Near(there, back, 4.5*sd) {
				t.Errorf("the flow from point %d to %d is %.0f, and back %.0f ± %.0f", a, b, there, back, sd)
			}
			if moves[a][b] > 100 {
				compared++
			}
		}
	}
	if compared < 2*points || slices.Max(weights) < 1.5*slices.Min(weights) {
		t.Errorf("only %d pairs were compared, with the weights %v", compared, weights)
	}
}
