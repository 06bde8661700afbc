package chains

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func stays(random *rand.Rand, rows int) []float64 {
	return series(rows, func(int) float64 { return math.Ceil(3 * random.ExpFloat64()) })
}

func TestRowsAreRepeatedByTheirWeightsAndCutToTheShortestChain(t *testing.T) {
	set := setOf(t, "# weight minuslogpost a\n 2 0.5 1.5\n 0 0.5 9\n 3 0.5 2.5\n", "# weight minuslogpost a\n1 0.5 3.5\n5 0.5 4.5\n")
	want := [][]float64{{1.5, 1.5, 2.5, 2.5, 2.5}, {3.5, 4.5, 4.5, 4.5, 4.5}}
	if namesOf(set) != "minuslogpost a" || !slices.EqualFunc(set.Variables[1].Chains, want, slices.Equal) || set.Doubts != nil ||
		!slices.Contains(set.Notes, "The chains were cut to the shortest, of 5 draws; the longest had 6.") {
		t.Errorf("got %+v", set)
	}
	if set = setOf(t, ".weight,a\n90,1\n", ".weight,a\n2,1\n"); !strings.Contains(strings.Join(set.Doubts, ""), "Leave out 2.csv") {
		t.Errorf("most of a chain was cut, with the doubts %v", set.Doubts)
	}
}

func TestWeightsAreToldFromAParameterOfThatName(t *testing.T) {
	const rows = 400
	random := rand.New(rand.NewPCG(1, 2))
	a, b, counts := autoregression(random, rows, 0.5), autoregression(random, rows, 0.5), stays(random, rows)
	of := func(change func(float64) float64) []float64 {
		return series(rows, func(t int) float64 { return change(b[t]) })
	}
	shares := of(math.Exp)
	floats.Scale(1/floats.Sum(shares), shares)
	slow := autoregression(random, rows, 0.9)
	for name, c := range map[string]struct {
		file, names string
		draws       float64
		doubted     bool
	}{
		"stays":           {tableOf("a,Weight", a, counts), "a", floats.Sum(counts), false},
		"GetDist's":       {tableOf("", counts, a, b), "V2 V3", floats.Sum(counts), true},
		"beside -loglike": {tableOf("weight,-loglike,a", of(math.Exp), b, a), "-loglike a", rows, false},
		"shares":          {tableOf("a,weights", a, shares), "a", rows, false},

		"kilograms":           {tableOf("weight,a", of(func(v float64) float64 { return 70 + v }), a), "weight a", rows, false},
		"whole kilograms":     {tableOf("weight,a", of(func(v float64) float64 { return math.Round(70 + 5*v) }), a), "weight a", rows, false},
		"a coefficient":       {tableOf("weight,log_sigma", b, a), "weight log_sigma", rows, false},
		"a mixture's":         {tableOf("a,weight,loglike", a, of(func(v float64) float64 { return 1 / (1 + math.Exp(v)) }), b), "a weight loglike", rows, false},
		"Stan's":              {tableOf("lp__,weight", a, counts), "lp__ weight", rows, false},
		"a count of clusters": {tableOf("", series(rows, func(t int) float64 { return math.Ceil(math.Exp(slow[t])) }), a, b), "V1 V2 V3", rows, false},

		"very uneven":  {tableOf("a,weight", a, of(func(v float64) float64 { return math.Exp(3 * v) })), "a weight", rows, true},
		"logarithms":   {tableOf("a,logwt", a, of(func(v float64) float64 { return 3*v - 900 })), "a logwt", rows, true},
		"beside chain": {tableOf("chain,weight,a", make([]float64, rows), counts, a), "weight a", rows, true},
	} {
		set := setOf(t, c.file)
		if namesOf(set) != c.names || len(set.Variables[0].Chains[0]) != int(c.draws) || (set.Doubts != nil) != c.doubted {
			t.Errorf("%s: got %s, %v and %v", name, namesOf(set), set.Notes, set.Doubts)
		}
	}
}

// Weights of exp(x) move a standard normal's mean to 1.
func TestFractionalWeightsGiveTheWeightedDistribution(t *testing.T) {
	x := autoregression(rand.New(rand.NewPCG(3, 4)), 20_000, 0)
	set := setOf(t, tableOf(".weight,x", exponentials(x), x))
	mean, sd := stat.MeanStdDev(set.Variables[0].Chains[0], nil)
	if !testkit.Near(mean, 1.0, 0.06) || !testkit.Near(sd, 1.0, 0.06) || !strings.Contains(strings.Join(set.Notes, ""), "not whole") {
		t.Errorf("the mean is %v and the sd %v, with %v", mean, sd, set.Notes)
	}
}

func TestWeightsAreSizedBeforeAnythingIsMadeOfThem(t *testing.T) {
	for _, c := range []struct {
		weight, cause string
		limits        *Limits
	}{
		{"1e12", "add up to 1,000,000,000,001 draws, and the limit for 1 variable is 10,000,000", nil},
		{"1e300", "add up to 1e+300 draws", nil},
		{"5000", "is 1,000;", linesUpTo(1000)},
		{"-2", "line 2: the weight -2", nil},
		{"NA", "line 2: the weight NaN", nil},
		{"inf", "line 2: the weight +Inf", nil},
	} {
		reserved := 0
		reader := Reader{Limits: c.limits, Budget: turn.Budget{Reserve: func(bytes int) { reserved += bytes }}}
		if _, err := read(reader, ".weight,a\n"+c.weight+",1.5\n1,2.5\n"); err == nil || !strings.Contains(err.Error(), c.cause) || reserved > 4<<20 {
			t.Errorf("%s: got %v, after %d bytes", c.weight, err, reserved)
		}
	}
	reserved := 0
	testkit.Must(read(Reader{Budget: turn.Budget{Reserve: func(bytes int) { reserved += bytes }}}, ".weight,a,b,c,d,e,f,g,h\n500000,1,1,1,1,1,1,1,1\n"))(t)
	if reserved < 8*8*500_000 {
		t.Errorf("only %d bytes were reserved", reserved)
	}
}
