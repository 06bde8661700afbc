package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// repeated has each of some places many times over. Its posterior is that of their means, which is small enough to find exactly.
func repeated(places linalg.Dense, times int, covariance model.Covariance) (long, short model.Problem) {
	const noise = 0.09
	source := rand.New(rand.NewPCG(1, 2))
	short = model.Problem{Inputs: places, Covariance: covariance, Family: model.FamilyNamed("gaussian")}
	long, short.Observations.Y = short, make([]float64, places.Rows)
	long.Inputs = linalg.NewDense(times*places.Rows, 2)
	for i := range long.Inputs.Rows {
		place := places.Row(i % places.Rows)
		y := math.Sin(18*place[0])*math.Cos(15*place[1]) + math.Sqrt(noise)*source.NormFloat64()
		copy(long.Inputs.Row(i), place)
		long.Observations.Y = append(long.Observations.Y, y)
		short.Observations.Y[i%places.Rows] += y / float64(times)
	}
	long.Observations.Parameters, short.Observations.Parameters = map[string]float64{"noise": noise}, map[string]float64{"noise": noise / float64(times)}
	return long, short
}

func TestALongTableKeepsItsKernelsLeadingDirections(t *testing.T) {
	testkit.Long(t)
	const places, times, newPlaces = 800, 100, 40 // whose rank may be 312
	all := scattered(places+newPlaces, 2, 1)
	long, short := repeated(all.RowRange(0, places), times, model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 0.1, Variance: 0.5}))
	m, whole := testkit.Must(model.New(long, model.Decompose))(t), testkit.Must(model.New(short, model.Decompose))(t)
	told := m.Truncation()
	if m.Rank() >= whole.Rank() || told.Variance <= 0.001 || told.Variance > 0.05 {
		t.Fatalf("it keeps %d directions of %d, and says %+v", m.Rank(), whole.Rank(), told)
	}
	means, variances := testkit.ExactRegression(t, short, 10)
	var shift, lost float64
	for k, want := range means {
		mean, sd, _ := m.ExactMarginal(10 * k)
		shift += (mean - want) * (mean - want) / variances[k] / float64(len(means))
		lost += (1 - sd*sd/variances[k]) / float64(len(means))
	}
	if small := math.Sqrt(shift) < 0.1 && math.Abs(lost) < 2*told.Variance; !small {
		t.Errorf("its means are %.3f sd off, and it lacks %.3f of the variance; it says %+v", math.Sqrt(shift), lost, told)
	}

	atNewPlaces := func(m *model.Model) []float64 {
		x := make([]float64, m.N())
		for i := range places {
			x[i], _, _ = m.ExactMarginal(i)
		}
		for i := places; i < len(x); i++ {
			x[i] = x[i%places]
		}
		return m.NewPredictor(all.RowRange(places, all.Rows), nil).Means([][]float64{x}).Row(0)
	}
	typicalSD, want := math.Sqrt(slices.Sorted(slices.Values(variances))[len(variances)/2]), atNewPlaces(whole)
	for k, got := range atNewPlaces(m) {
		if !testkit.Near(got, want[k], typicalSD/2) {
			t.Errorf("at a new place it predicts %.4f for %.4f, where the sd is about %.4f", got, want[k], typicalSD)
		}
	}
}

func TestALongTableIsRefusedWhereTooMuchWouldBeDropped(t *testing.T) {
	long, _ := repeated(scattered(800, 2, 1), 100, model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 0.03, Variance: 0.5}))
	if _, err := model.New(long, model.Decompose); err == nil || !strings.Contains(err.Error(), "A random 5,000 of the rows") {
		t.Errorf("got %v", err)
	}
}
