package choice_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

// tableOf has so many rows, each of normal inputs and a response.
func tableOf(rows, inputs int, response func(r *rand.Rand, x []float64) float64) []string {
	var header []string
	for input := range inputs {
		header = append(header, fmt.Sprint("x", input+1))
	}
	lines, r := []string{strings.Join(header, ",") + ",y"}, rand.New(rand.NewPCG(uint64(rows), uint64(inputs)))
	for range rows {
		x := normals(r, inputs)
		y := response(r, x) // which may change the inputs
		lines = append(lines, line(append(x, y)...))
	}
	return lines
}

func guessOf(t testing.TB, lines []string) *datasets.Dataset {
	data, _, err := fit.Read(0, read(t, lines...), "simulated.csv", intake.Recipe{})
	return testkit.Must(data, err)(t)
}

func TestATableAlwaysGetsTheSameModelAndTheChoiceCanBeCancelled(t *testing.T) {
	guess := guessOf(t, tableOf(80, 3, func(r *rand.Rand, x []float64) float64 { return x[0]*x[1] + 0.2*r.NormFloat64() }))
	var shares []float64
	first := testkit.Must(choice.Choose(guess, turn.Budget{Progress: func(share float64, _ string) { shares = append(shares, share) }}))(t)
	if again := testkit.Must(choice.Choose(guess, turn.Budget{}))(t); !reflect.DeepEqual(first, again) {
		t.Errorf("%+v became %+v", first.Model, again.Model)
	}
	if len(shares) < 4 || !slices.IsSorted(shares) || shares[len(shares)-1] > 1 {
		t.Errorf("its progress was %v", shares)
	}
	ctx, cancel := context.WithCancel(t.Context())
	err := turn.Catch(func() error {
		_, err := choice.Choose(guess, turn.Budget{Yield: turn.Until(ctx), Progress: func(float64, string) { cancel() }})
		return err
	})
	if cancel(); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled choice gave %v", err)
	}
}

// Each of these is missed by a fit on a few hundred rows, or by one that trusts the first thing that it sees.
func TestWhatIsEasilyMissedIsFound(t *testing.T) {
	testkit.Long(t)
	for name, c := range map[string]struct {
		rows, inputs int
		response     func(r *rand.Rand, x []float64) float64
		right        func(*datasets.Dataset) bool
	}{
		"a weak input": {1000, 4, func(r *rand.Rand, x []float64) float64 { return math.Sin(2*x[0]) + 0.13*x[3] + 0.9*r.NormFloat64() },
			func(d *datasets.Dataset) bool { return !strings.Contains(fmt.Sprint(d.Reasons), `"x4"`) }},
		"fine wiggles": {1000, 1, func(r *rand.Rand, x []float64) float64 {
			x[0] = r.Float64()
			return math.Sin(500*x[0]+150*x[0]*x[0]) + 0.3*r.NormFloat64()
		}, func(d *datasets.Dataset) bool { return testkit.Near(d.Parameters["noise"], 0.09, 0.03) }},
		"a wild row in a long table": {6000, 1, func(r *rand.Rand, x []float64) float64 {
			if r.IntN(3000) == 0 {
				return -999
			}
			return x[0] + r.NormFloat64()
		}, func(d *datasets.Dataset) bool {
			return d.Likelihood == "student" && strings.Contains(fmt.Sprint(d.Reasons), "(-999)")
		}},
		"a rare class in a long table": {20000, 2, func(r *rand.Rand, x []float64) float64 { return math.Floor(r.Float64() + logistic(1.5*x[0]-6.5)) },
			func(d *datasets.Dataset) bool {
				return d.Terms.Sum() == "linear" && testkit.Near(d.PriorMean, -6.5, 0.6)
			}},
		"a narrow peak, which is no outlier": {300, 1, func(r *rand.Rand, x []float64) float64 { return 50*math.Exp(-x[0]*x[0]/0.002) + 0.1*r.NormFloat64() },
			func(d *datasets.Dataset) bool { return floats.Max(expected(t, d, "x1", "0")) > 45 }},
		"two inputs among hundreds": {200, 300, func(r *rand.Rand, x []float64) float64 { return math.Sin(2*x[7]) + 0.7*x[200] + 0.2*r.NormFloat64() },
			func(d *datasets.Dataset) bool { return testkit.Near(d.Parameters["noise"], 0.04, 0.015) }},
		"a code in an input": {150, 1, func(r *rand.Rand, x []float64) float64 {
			y := math.Sin(2*x[0]) + 0.1*r.NormFloat64()
			if r.IntN(50) == 0 {
				x[0] = -999
			}
			return y
		}, func(d *datasets.Dataset) bool {
			return strings.Contains(fmt.Sprint(d.Reasons), "(-999) is far from all") && testkit.Near(expected(t, d, "x1", "0.785")[0], 1.0, 0.1)
		}},
		"nothing at all": {200, 5, func(r *rand.Rand, _ []float64) float64 { return r.NormFloat64() },
			func(d *datasets.Dataset) bool {
				return testkit.Near(d.Parameters["noise"], 1.0, 0.2) && d.Terms.Season().Period == 0
			}},
	} {
		t.Run(name, func(t *testing.T) {
			if c.rows > 1000 {
				testkit.SkipUnlessStudying(t)
			}
			t.Parallel()
			if data := build(t, intake.Recipe{}, tableOf(c.rows, c.inputs, c.response)...); !c.right(data) {
				t.Errorf("it chose %+v, because %q", data.Model, data.Reasons)
			}
		})
	}
}

func BenchmarkChoosingForAThousandRowsAndTenInputs(b *testing.B) {
	signal := func(x []float64) float64 { return math.Sin(1.5*x[0]) + 0.5*x[1]*x[2] + 0.4*x[3] }
	for _, c := range []struct {
		name     string
		response func(r *rand.Rand, x []float64) float64
	}{
		{"measurements", func(r *rand.Rand, x []float64) float64 { return signal(x) + 0.2*r.NormFloat64() }},
		{"heavy tails", func(r *rand.Rand, x []float64) float64 {
			return signal(x) + 0.2*r.NormFloat64()/math.Sqrt(r.ExpFloat64())
		}},
		{"counts", func(r *rand.Rand, x []float64) float64 { return count(r, math.Exp(1+0.6*signal(x))) }},
		{"two classes", func(r *rand.Rand, x []float64) float64 { return math.Floor(r.Float64() + logistic(2*signal(x))) }},
		{"three classes", func(r *rand.Rand, x []float64) float64 { return math.Floor(r.Float64() + 2*logistic(2*signal(x))) }},
	} {
		guess := guessOf(b, tableOf(1000, 10, c.response))
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(choice.Choose(guess, turn.Budget{}))(b)
			}
		})
	}
}
