package model_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func scattered(rows, inputs int, seed uint64) linalg.Dense {
	points, source := linalg.NewDense(rows, inputs), rand.New(rand.NewPCG(seed, 1))
	for i := range rows {
		for c := range inputs {
			points.Row(i)[c] = source.Float64()
		}
	}
	return points
}

func lattice(side int) linalg.Dense {
	points := linalg.NewDense(side*side, 2)
	for cell := range points.Rows {
		copy(points.Row(cell), []float64{float64(cell/side) / float64(side), float64(cell%side) / float64(side)})
	}
	return points
}

func anyRequest(t *rapid.T) model.Request {
	inputs := scattered(rapid.IntRange(2, 160).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "inputs"), rapid.Uint64().Draw(t, "seed"))
	if rapid.IntRange(0, 4).Draw(t, "grid") == 4 {
		inputs = lattice(2 * rapid.IntRange(2, 6).Draw(t, "half side"))
	}
	return model.Request{
		Inputs: inputs, Sharpness: math.Pow(10, rapid.Float64Range(-3, 8).Draw(t, "sharpness")), AllowSingle: rapid.Bool().Draw(t, "single"),
		Covariance: model.Covariance{Terms: model.Terms{{
			Kernel: rapid.SampledFrom(model.Kernels).Draw(t, "kernel"), Lengthscale: math.Pow(10, rapid.Float64Range(-2, 2).Draw(t, "lengthscale")),
			Variance: math.Pow(10, rapid.Float64Range(-4, 4).Draw(t, "variance")),
		}}, Jitter: rapid.SampledFrom([]float64{0, 1e-8}).Draw(t, "jitter")},
	}
}

func takeAny(int) {}

func TestNoProofOrSketchClaimsMoreThanThePriorHas(t *testing.T) {
	testkit.Property(t, func(p *rapid.T) {
		r := anyRequest(p)
		prior := testkit.Must(model.Decompose(r))(t)
		rank := len(prior.Gamma)
		if r.RankPasses(rank, takeAny) {
			p.Fatalf("it proves that a rank of %d passes itself", rank)
		}
		if sketch := r.Sketch(rank); sketch.Bytes() > prior.Bytes() {
			p.Fatalf("the sketch has %d bytes, and the prior %d", sketch.Bytes(), prior.Bytes())
		}
	})
}

func TestARankWellPastTheLimitIsProvedSo(t *testing.T) {
	for kernel, lengthscale := range map[int]float64{0: 2, 1: 0.5} { // only a partial factor shows the smooth one
		r := model.Request{Inputs: scattered(800, 4, 1), Sharpness: 1, Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[kernel], Lengthscale: lengthscale, Variance: 1})}
		if rank := len(testkit.Must(model.Decompose(r))(t).Gamma); !r.RankPasses(rank*3/4, takeAny) {
			t.Errorf("%s: no proof that a rank of %d passes %d", r.Covariance.Sum(), rank, rank*3/4)
		}
	}
}

func TestEveryRouteOfADecompositionCanBeAbandonedEarlyAndLate(t *testing.T) {
	for structure, r := range map[string]model.Request{
		"dense":    {Inputs: scattered(200, 3, 1), Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[1]})},
		"low-rank": {Inputs: scattered(2000, 1, 1), Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[0]})},
		"grid":     {Inputs: lattice(16), Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[1]})},
	} {
		r.Covariance.Terms[0].Lengthscale, r.Covariance.Terms[0].Variance, r.Sharpness = 0.2, 1, 1
		yields := 0
		r.Yield = func() { yields++ }
		if prior := testkit.Must(model.Decompose(r))(t); prior.Structure != structure || yields < len(prior.Gamma) {
			t.Fatalf("a %s prior of rank %d yielded %d times", prior.Structure, len(prior.Gamma), yields)
		}
		for _, left := range []int{1, yields / 2, yields} {
			r.Yield = func() {
				left--
				if left == 0 {
					turn.Abandon(context.Canceled)
				}
			}
			if err := turn.Catch(func() error { _, err := model.Decompose(r); return err }); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", structure, err)
			}
		}
	}
}

func TestARowOfUIsWhatAProductGives(t *testing.T) {
	for _, inputs := range []linalg.Dense{scattered(300, 2, 1), lattice(24), lattice(6)} {
		m := testkit.Must(model.New(model.Problem{
			Inputs: inputs, Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[1], Lengthscale: 0.3, Variance: 1}),
			Family: model.FamilyNamed("logistic"), Observations: model.Observations{Y: make([]float64, inputs.Rows)},
		}, model.Decompose))(t)
		for i := range m.N() {
			unit, want := make([]float64, m.N()), make([]float64, m.Rank())
			unit[i] = 1
			m.NewEvaluator(nil).ProjectOne(want, unit)
			if !slices.Equal(m.Row(i), want) {
				t.Fatalf("row %d of a %s prior differs", i, m.Prior.Structure)
			}
		}
	}
}
