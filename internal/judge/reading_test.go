package judge

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/diag"
	"gradlab/internal/num"
	"gradlab/internal/trace"
)

func TestAReadingClaimsOnlyWhatItsDiagnosesShow(t *testing.T) {
	sound := Diagnosis{Variable: "sound", Rhat: 1.001, Bulk: 900, Tail: 800}
	apart := Diagnosis{Variable: "apart", Rhat: 1.68, Bulk: 7, Tail: 290}
	slow := Diagnosis{Variable: "slow", Rhat: 1.02, Bulk: 300, Tail: 99.7}
	near := Diagnosis{Variable: "near", Rhat: 1.02, Bulk: 900, Tail: num.Undefined()}
	zeros, ones := make([]float64, 20), slices.Repeat([]float64{1}, 20)
	fixed := Diagnose(new(diag.Workspace), "fixed", [][]float64{zeros, zeros})
	stuck := Diagnose(new(diag.Workspace), "stuck", [][]float64{zeros, ones})
	frozen := Diagnose(new(diag.Workspace), "frozen", [][]float64{append(make([]float64, 200), 0.3)})

	if order := WorstFirst([]Diagnosis{fixed, sound, near, slow, stuck, apart}); !slices.Equal(order, []int{4, 5, 3, 2, 1, 0}) {
		t.Errorf("the order is %v", order)
	}
	for _, c := range []struct {
		diagnoses []Diagnosis
		chains    int
		want      string
	}{
		{[]Diagnosis{sound, apart}, 4, "The chains have not converged. R-hat is above 1.05 for apart: it is 1.68."},
		{[]Diagnosis{sound, stuck}, 2, "The chains have not converged. The draws do not mix for stuck (every half-chain is constant"},
		{[]Diagnosis{stuck, apart}, 2, "R-hat is above 1.05 for apart: it is 1.68."},
		{[]Diagnosis{sound, frozen}, 1, "Not all of these draws can be checked. There is no R-hat for frozen (the chain is nearly frozen"},
		{[]Diagnosis{slow, sound, slow}, 4, "under 100 for 2 of the 3 variables: the worst is 99, for slow."},
		{[]Diagnosis{sound, near}, 4, "more draws would be safer"},
		{[]Diagnosis{fixed, sound}, 4, "unless the model fixes the value. That is no proof of convergence"},
		{[]Diagnosis{sound}, 1, "R-hat only compares its two halves"},
		{[]Diagnosis{fixed}, 2, "Nothing varies"},
	} {
		reading := ReadDiagnoses(c.diagnoses, c.chains)
		if got := reading.Headline + " " + strings.Join(reading.Details, " "); !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAHighRhatAmongManyShortChainsIsNotCalledAFault(t *testing.T) {
	noise := rand.New(rand.NewPCG(1, 2))
	read := func(shift float64) Reading {
		var workspace diag.Workspace
		var all []Diagnosis
		for v := range 3000 {
			chains := [][]float64{make([]float64, 100), make([]float64, 100)}
			for k := range 100 {
				chains[0][k], chains[1][k] = noise.NormFloat64(), noise.NormFloat64()
				if v == 0 {
					chains[1][k] += shift
				}
			}
			all = append(all, Diagnose(&workspace, "a", chains))
		}
		return ReadDraws(all, make([]trace.Origin, 2), nil)
	}
	if r := read(0); r.Worst != Scarce || r.Warnings != nil || !strings.Contains(strings.Join(r.Details, " "), "chance alone") {
		t.Errorf("independent draws are read as %+v", r)
	}
	if r := read(1.5); r.Worst != Disagreeing {
		t.Errorf("a chain that is off in one variable is read as %+v", r)
	}
}
