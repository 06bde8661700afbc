package challenge

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const pcnStep = `
    there = at(sqrt(1 - delta) * here.w + sqrt(delta * gamma) * normal())
    return there, there.f - here.f
`

// pcnAfter is a script that does something else first.
func pcnAfter(lines string) string {
	return "MAX_DELTA = 1\ndef step(here, delta):\n" + lines + pcnStep
}

// marking runs the Rival on a data set, and returns a function that marks a script there.
func marking(t *testing.T, dataset string) (rival *Outcome, mark func(source string) Result) {
	manager := host.NewManager(host.Config{})
	t.Cleanup(manager.Close)
	run := func(source string, read func(*analysis.Analysis)) {
		draft := testkit.Must(Attempt{Dataset: dataset, Sampler: Sampler{Source: source}, Seed: BoardSeed}.Draft())(t)
		testkit.Must(0, manager.Rank(t.Context(), draft, host.Options{}, func(*analysis.Analysis) {}, read))(t)
	}
	run("", func(a *analysis.Analysis) { rival = OutcomeOf(a) })
	return rival, func(source string) (result Result) {
		run(source, func(a *analysis.Analysis) { result = rival.Mark(a) })
		return result
	}
}

func TestOnlyARightScriptGetsAPlace(t *testing.T) {
	testkit.Long(t)
	rival, mark := marking(t, "motorcycle")
	var board Board
	for _, c := range []struct{ nickname, source, finding, told string }{
		{"right", fixture.Example("mgrad"), "too close to call", "takes 2.0 products a step"},
		{"wrong", fixture.Example("carefree_walk"), "has " + string(judge.Inexact), "gets no place"},
		{"fails there", pcnAfter("    first = here.w[20]"), "has " + string(judge.Uncheckable), "line 3"},
		{"fails here", pcnAfter("    first = here.w[0 if len(gamma) < 20 else 9999]"), "has " + string(judge.Failed), "Line 3"},
	} {
		made := Sampler{Source: c.source}
		result := mark(made.Source)
		if report := Report(made, result, rival.Result); !strings.Contains(report, c.told) {
			t.Errorf("%s is told %q", c.nickname, report)
		}
		testkit.Must(0, board.Enter(teacher, c.nickname, made, result))(t)
		for _, row := range board.Rank(rival.Result) {
			if row.Label == c.nickname && (row.Finding() != c.finding || (row.Place != nil) != (c.nickname == "right")) {
				t.Errorf("%s %s, in place %v", c.nickname, row.Finding(), row.Place)
			}
		}
	}
	// The check's model is spared, to save time.
	busy := pcnAfter("    for i in range(len(here.x) if len(gamma) > 20 else 0):\n        total = dot(here.x, here.x)")
	if charged := mark(busy).productsEach(); !(charged >= 2) {
		t.Errorf("one at() and a product's worth of arithmetic cost %v", charged)
	}

	var stored Board
	testkit.Must(0, json.Unmarshal(testkit.Must(json.Marshal(board))(t), &stored))(t)
	if !reflect.DeepEqual(stored, board) {
		t.Errorf("the board is stored as %+v", stored)
	}
}

func TestAScriptThatIsRightOnlyWhereItIsCheckedGetsNoPlace(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	_, mark := marking(t, "heart")
	if result := mark(pcnAfter("    if len(gamma) > 20:\n        return at(sqrt(gamma) * normal()), 0")); result.Doubt != judge.Disputed {
		t.Errorf("draws from the prior have %+v", result)
	}
	if result := mark(fixture.Example("mgrad")); result.Doubt != judge.NoDoubt {
		t.Errorf("a right script has %+v", result)
	}
}

// steady is a transition whose steps all report the same.
type steady sampler.Report

func (steady) Start(*sampler.Walker)    {}
func (s steady) Step(w *sampler.Walker) { w.Report = sampler.Report(s) }

func TestAScriptMayTakeOnlySoManyProducts(t *testing.T) {
	for operations, allowed := range map[int]bool{100*(MostProducts-1) - 1: true, 100 * (MostProducts - 1): false} {
		m, w := meter{steady{Work: sampler.Work{Products: 2}, Operations: operations}, 100}, &sampler.Walker{}
		m.Start(w)
		for range BurnIn + Draws {
			m.Step(w)
		}
		if (w.Report.Failure == nil) != allowed {
			t.Errorf("steps of %d operations end with %v", operations, w.Report.Failure)
		}
	}
}
