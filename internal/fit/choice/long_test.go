package choice_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/testkit"
)

// These tables are longer than the sample that their model is chosen on.

func TestMoreRowsDoNotStretchTheKernel(t *testing.T) {
	testkit.Long(t)
	t.Parallel()
	lengthscale := func(rows int) float64 {
		return build(t, told("gaussian", "se"), tableOf(rows, 2, func(r *rand.Rand, x []float64) float64 {
			x[0], x[1] = r.Float64(), r.Float64()
			return math.Sin(18*x[0])*math.Cos(15*x[1]) + 0.3*r.NormFloat64()
		})...).Terms[0].Lengthscale
	}
	// Over seeds, a lengthscale from 1,600 such rows has an sd of 4%.
	if few, many := lengthscale(2000), lengthscale(60_000); !testkit.Near(many/few, 1.0, 0.2) {
		t.Errorf("the lengthscale is %g on 2,000 rows, and %g on 60,000", few, many)
	}
}

func TestAGaussianNoiseCountsEachWildRowOnce(t *testing.T) {
	testkit.Long(t)
	t.Parallel()
	const rows, size, noise = 20_000, 50.0, 0.09
	for _, wild := range []int{1, 16, 100} {
		row := 0
		data := build(t, told("gaussian", "linear"), tableOf(rows, 1, func(r *rand.Rand, x []float64) float64 {
			if row++; row <= wild {
				return x[0] + math.Copysign(size, r.NormFloat64())
			}
			return x[0] + math.Sqrt(noise)*r.NormFloat64()
		})...)
		want := noise + size*size*float64(wild)/rows
		if got := data.Parameters["noise"]; !testkit.Near(got, want, 4*noise*math.Sqrt(2.0/1600)+0.01*want) || !data.Check.Has(datasets.WrongCoverage) {
			t.Errorf("with %d wild rows the noise is %g, want %g; the faults are %v", wild, got, want, data.Check.Faults)
		}
	}
}

func TestHeavyTailsGetTheirOwnDegreesOfFreedom(t *testing.T) {
	testkit.Long(t)
	t.Parallel()
	data := build(t, told("student", "linear"), tableOf(20_000, 1, func(r *rand.Rand, x []float64) float64 {
		return x[0] + distuv.StudentsT{Sigma: 1, Nu: 3, Src: r}.Rand()
	})...)
	// On 1,600 rows, the logarithms of both have a standard error of 0.08.
	if df, scale := data.Parameters["df"], data.Parameters["noise"]; !testkit.Near(math.Log(df/3), 0.0, 0.24) || !testkit.Near(math.Log(scale), 0.0, 0.24) {
		t.Errorf("df is %g, and the square of the scale %g", df, scale)
	}
}

func TestARareClassKeepsItsShareInTheSimpleModels(t *testing.T) {
	testkit.Long(t)
	t.Parallel()
	shares, lines, r := []float64{0.9, 0.09, 0.01}, []string{"x,y"}, rand.New(rand.NewPCG(1, 1))
	for range 10_000 {
		lines = append(lines, fmt.Sprint(r.Float64(), ",c", distuv.NewCategorical(shares, r).Rand()))
	}
	data := build(t, intake.Recipe{Holdout: 0.03, Model: datasets.Constraints{Kernel: "linear"}}, lines...)
	want := 0.0
	for _, class := range data.Scored().Y {
		want -= math.Log(shares[int(class)]) / float64(len(data.Scored().Y))
	}
	if got := data.Holdout.Constant.LogLoss; !testkit.Near(got, want, 0.01) {
		t.Errorf("a constant has the log loss %.3f, and the true shares have %.3f", got, want)
	}
}

func TestATableTooLongForARoughKernelIsToldThatItNeedsOne(t *testing.T) {
	testkit.Long(t)
	t.Parallel()
	for rows, rough := range map[int]bool{5000: true, 5001: false} {
		row, level := 0.0, 0.0
		data := build(t, intake.Recipe{Likelihood: "gaussian"}, tableOf(rows, 1, func(r *rand.Rand, x []float64) float64 {
			row, level = row+1, level+0.1*r.NormFloat64()
			x[0] = row
			return level + 0.1*r.NormFloat64()
		})...)
		if data.Check.Has(datasets.Roughness) == rough || (data.Terms.Sum() == "exponential") != rough {
			t.Errorf("a random walk of %d rows gets %s, and the faults %v", rows, data.Terms.Sum(), data.Check.Faults)
		}
	}
}
