package sampler

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

// script gives chosen normal draws, then zeros, and a uniform one that decides the step whatever its ratio.
type script struct {
	normals []float64
	used    int
	uniform float64
}

func (s *script) Normals(dst []float64) {
	clear(dst)
	copy(dst, s.normals[min(s.used, len(s.normals)):])
	s.used += len(dst)
}

func (s *script) Uniform() float64 { return s.uniform }

// probe makes an accepted step from a copy of a walker. drawn is the auxiliary variable, then the proposal.
func probe(k Transition, from Walker, normals []float64) (to Walker, drawn *mat.Dense) {
	to = Walker{Position: from.Position.Clone(), State: from.State.Clone(), Noise: &script{normals: normals, uniform: -1}}
	k.Step(&to)
	to.Position = to.Position.Clone()
	values := slices.Concat(to.Report.Auxiliary, to.Report.Proposal)
	return to, mat.NewDense(len(values), 1, values)
}

// measure finds what a step draws as mean + root·η, by setting each of its normal draws to 1 in turn.
func measure(k Transition, from Walker) (law normal, root *mat.Dense) {
	to, mean := probe(k, from, nil)
	count := to.Noise.(*script).used
	root = mat.NewDense(mean.RawMatrix().Rows, count, nil)
	for j := range count {
		_, drawn := probe(k, from, append(make([]float64, j), 1))
		root.SetCol(j, sum(1, drawn, -1, mean).RawMatrix().Data)
	}
	return normal{mean, product(root, mat.DenseCopyOf(root.T()))}, root
}

// This needs no formula of the sampler's, so it covers a new one as soon as it is listed.
func TestLogRatiosMatchTheProposalsAsMeasured(t *testing.T) {
	for _, definition := range All {
		if proofs[definition.Name] != byDensities {
			continue
		}
		t.Run(definition.Name, func(t *testing.T) {
			cases, checked := 0, 0
			testkit.Property(t, func(t *rapid.T) {
				cases++
				if checkMeasuredRatios(t, definition) {
					checked++
				}
			})
			if 2*checked < cases {
				t.Errorf("only %d of %d cases could be checked", checked, cases)
			}
		})
	}
}

// checkMeasuredRatios returns false if the sampler refuses the model, or the chain went so far out that exp x left the measurement too few digits.
func checkMeasuredRatios(t *rapid.T, definition Definition) bool {
	m, source := smallModel(t), random.New(rapid.Int64().Draw(t, "seed"), "", 0)
	if definition.Refuse != nil && definition.Refuse(m) != "" {
		return false
	}
	options := Options{Lambda: m.Lambda, Values: map[string]any{"p": 0.5}}
	transition, from := definition.New(m.NewUnrotatedEvaluator(nil), options), Walker{State: adapt.State{Delta: logUniform(t, "delta", 0.01, 0.2)}, Noise: &source}
	for _, adapter := range definition.WarmUp(m, 0, options) {
		adapter.Start(&from.State)
	}
	transition.Start(&from)
	d := newDense(m.Problem, from.Delta, options)
	for range 2 {
		forward, root := measure(transition, from)
		eta := mat.NewDense(root.RawMatrix().Cols, 1, nil)
		source.Normals(eta.RawMatrix().Data)
		to, drawn := probe(transition, from, eta.RawMatrix().Data)
		if mat.Norm(toX(m, to.W), math.Inf(1)) > 8 {
			return false
		}
		if !mat.EqualApprox(drawn, sum(1, forward.mean, 1, product(root, eta)), 1e-8) {
			t.Fatal("the proposal is not linear in its normal draws, so it is not Gaussian, and needs another proof")
		}
		backward, _ := measure(transition, to)
		back := mat.DenseCopyOf(drawn)
		copy(back.RawMatrix().Data[back.RawMatrix().Rows-len(from.W):], from.W)
		want := d.logPosterior(toX(m, to.W)) + backward.logDensity(back) - d.logPosterior(toX(m, from.W)) - forward.logDensity(drawn)
		if !testkit.Near(to.Report.LogRatio, want, 1e-7*max(1, math.Abs(want))) {
			t.Fatalf("L = %v, and the measured densities give %v", to.Report.LogRatio, want)
		}
		from = to
	}
	return true
}
