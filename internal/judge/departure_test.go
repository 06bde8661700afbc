package judge

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

const someComponents = 50

// standardNormal is the closed form of independent components, with one eigen-direction.
var standardNormal = Reference{
	Moments: ExactMoments(make([]float64, someComponents+1), slices.Repeat([]float64{1}, someComponents+1)), Gamma: []float64{1}, Title: "the closed form",
}

// independent has the batches of so many independent draws, whose variables have these means and sds.
func independent(noise *rand.Rand, draws int, of func(variable int) (mean, sd float64)) Moments {
	batches, length := Batches{nil}, float64(draws/BatchesInAll)
	for range BatchesInAll {
		var b Batch
		for i := range standardNormal.Mean {
			mean, sd := of(i)
			b.Mean = append(b.Mean, mean+sd*noise.NormFloat64()/math.Sqrt(length))
			b.Variance = append(b.Variance, sd*sd*(length-1+math.Sqrt(2*length-2)*noise.NormFloat64())/length)
		}
		batches[0] = append(batches[0], b)
	}
	return batches.Moments()
}

func TestWhatCountsAsADeparture(t *testing.T) {
	all := func(mean, sd float64) func(int) (float64, float64) {
		return func(int) (float64, float64) { return mean, sd }
	}
	one := func(variable int, mean, sd float64) func(int) (float64, float64) {
		return func(i int) (float64, float64) {
			if i == variable {
				return mean, sd
			}
			return 0, 1
		}
	}
	mixed, nearly, stuck := Diagnostics{1, 500, 500, 500}, Diagnostics{1.1, 50, 50, 50}, Diagnostics{2, 5, 5, 5}
	for _, c := range []struct {
		draws  int
		of     func(int) (float64, float64)
		worst  Diagnostics
		agrees *bool
		want   string
	}{
		{1000, all(0, 1), mixed, new(true), "agree with the closed form"},
		{1000, all(0, 1.05), mixed, new(false), "times the reference's on the whole"},
		{1000, all(0, 0.95), mixed, new(false), "times the reference's on the whole"},
		{1e8, all(0.008, 1.008), mixed, new(true), "agree"},
		{1e8, one(2, 0.03, 1), mixed, new(false), "its mean of x[3] is 0.030 sd from the reference's"},
		{1e8, one(someComponents, 0, 1.03), mixed, new(false), "1.03 times the reference's"},
		{1000, all(0, 1), stuck, nil, "not mixed well enough"},
		{1000, one(2, 1, 0.5), stuck, nil, "which may be why"},
		{1000, one(2, 1, 1), nearly, new(false), "its mean of x[3]"},
		{1000, one(2, 0, 2), stuck, new(false), "which slow mixing does not explain"},
		{1000, one(2, 0, 0), undefinedDiagnostics(), nil, "which may be why"},
		{1000, all(0, 1e200), stuck, new(false), "blown up"},
	} {
		d := standardNormal.Depart(independent(rand.New(rand.NewPCG(1, 2)), c.draws, c.of), c.worst)
		if (d.Agrees == nil) != (c.agrees == nil) || (c.agrees != nil && *d.Agrees != *c.agrees) || !strings.Contains(d.Message, c.want) {
			t.Errorf("it says %q, want %q", d.Message, c.want)
		}
	}
}

func TestRightDrawsAreRarelyAccused(t *testing.T) {
	races, accused, noise := testkit.Size(300, 3000), 0, rand.New(rand.NewPCG(3, 4))
	for range races {
		if standardNormal.Depart(independent(noise, 640, func(int) (float64, float64) { return 0, 1 }), flawless()).Disagrees() {
			accused++
		}
	}
	if 100*accused >= races {
		t.Errorf("%d of %d were accused", accused, races)
	}
}

func TestOursStandInForAReferenceThatDidNotConverge(t *testing.T) {
	noise := rand.New(rand.NewPCG(5, 6))
	withDraws := func(s Standing, shift float64) Standing {
		s.summary = swinging(noise, 3, 4000)
		s.summary.trace.Exact = nil
		s.summary.Mean[1] += shift
		return s
	}
	mine := func(shift float64) Standing {
		s := withDraws(outsider("mine", 800, 1, 1000), shift)
		s.HoldToReference(&Departure{Message: "the reference run did not converge"})
		return s
	}
	ours := withDraws(runner("ours", 200), 0)
	for _, c := range []struct {
		race         []Standing
		winner, want string
	}{
		{[]Standing{mine(0)}, "", "mine has no reference to be checked against. Race it beside a sampler of ours"},
		{[]Standing{mine(0), ours}, "mine", "mine wins"},
		{[]Standing{mine(1), ours}, "", "ours is reliable, but is not shown to beat mine"},
	} {
		j := Judge(Agreed(c.race), Seconds)
		if j.Winner != c.winner || !strings.Contains(j.Verdict, c.want) || (c.race[0].Agrees != nil) != (c.winner != "") {
			t.Errorf("%s\n%q", j.Verdict, j.Warnings())
		}
	}
}
