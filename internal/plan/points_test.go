package plan_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func TestPointsThatMakeNoCurveAreRefusedByName(t *testing.T) {
	for points, want := range map[string]string{
		`[]`:                       "from 1 to 256 pairs",
		`[1, 2]`:                   "a list of pairs",
		`"1:2"`:                    "a list of pairs",
		`{"1": 2}`:                 "a list of pairs",
		`[[1, "2"]]`:               "a list of pairs",
		`[[1, 1e999]]`:             "finite numbers",
		`[[1]]`:                    "point 1 is a list of 1",
		`[[1, 1], [2, 1, 3]]`:      "point 2 is a list of 3",
		`[null]`:                   "point 1 is a list of 0",
		`[[1, 0]]`:                 "point 1 is 1:0",
		`[[1, 1], [-2, 1]]`:        "point 2 is -2:1",
		`[[2, 1], [1, 1], [2, 1]]`: "γ = 2 is there twice",
		"[" + strings.Repeat("[1, 1], ", plan.MaxPoints) + "[1, 1]]": "not 257",
	} {
		_, err := planText(`{"dataset": "ripley", "samplers": [{"name": "curve", "points": ` + points + `}]}`)
		testkit.ExpectText(t, points, fmt.Sprint(err), "points: ", want)
	}
	_, err := planText(`{"dataset": "ripley", "samplers": [{"name": "pcn", "points": [[1, 1]]}]}`)
	if got := fmt.Sprint(err); got != "samplers[0].points: only curve takes them, and not pcn" {
		t.Errorf("on another sampler: %s", got)
	}
}

func TestPointsAsTextAreCheckedLikeThoseInJSON(t *testing.T) {
	for _, text := range []string{"", "1", "1:2,", "1:2:3", "1;2", "a:1", "1:NaN", "NaN:1", "Inf:1", "1:1e999"} {
		points, err := plan.ParsePoints(text)
		if err == nil {
			_, err = plan.Check(plan.Spec{Dataset: "ripley", Samplers: []plan.SamplerSpec{{Name: "curve", Points: points}}}, nil)
		}
		testkit.ExpectError(t, text, err, "points: ")
	}
	if got := testkit.Must(plan.ParsePoints(" 1e-9 : 0.30000000000000004, 2:1"))(t).String(); got != "1e-09:0.30000000000000004,2:1" {
		t.Errorf("got %s", got)
	}
}

func TestACurveHasADeltaOnlyIfAskedOrWithoutPoints(t *testing.T) {
	const points = `"name": "curve", "points": [[10, 20], [0.1, 0.05]]`
	p := resolve(t, `{"dataset": "ripley", "samplers": [{`+points+`}, {`+points+`, "target": 0.4}, {`+points+`, "delta": 2}, {"name": "curve"}]}`)
	for i, want := range [][2]float64{{0, 0}, {0.4, 1}, {0, 2}, {0.55, 1}} {
		if e := p.Entries[i]; [2]float64{e.Target, e.Delta} != want {
			t.Errorf("%s has the target %v and δ = %v, not %v", e.Label, e.Target, e.Delta, want)
		}
	}
	if got := p.Entries[0].Options.Points; !slices.Equal(got, [][2]float64{{0.1, 0.05}, {10, 20}}) || p.Given.Samplers[0].Points[0][0] != 10 {
		t.Errorf("the points became %v, and those given %v", got, p.Given.Samplers[0].Points)
	}
}

func TestASamplersOwnBurnInAppliesOnlyWhenNoneIsGiven(t *testing.T) {
	brisk := sampler.All[0]
	brisk.Name, brisk.BurnIn = "brisk", 70
	before := sampler.All
	sampler.All = append(slices.Clip(before), brisk)
	t.Cleanup(func() { sampler.All = before })

	const samplers = `{"dataset": "ripley", "samplers": [{"name": "brisk"}, {"name": "brisk", "burn_in": 9}, {"name": "pcn"}]`
	for run, want := range map[string][3]int{"": {70, 9, 5000}, `, "burn_in": 0`: {0, 9, 0}, `, "burn_in": 5000`: {5000, 9, 5000}} {
		e := resolve(t, samplers+run+"}").Entries
		if got := [3]int{e[0].BurnIn, e[1].BurnIn, e[2].BurnIn}; got != want {
			t.Errorf("%q: the burn-ins are %v, not %v", run, got, want)
		}
	}
}
