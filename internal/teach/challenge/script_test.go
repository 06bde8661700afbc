package challenge

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"gradlab/internal/analysis"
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
		draft := testkit.Must(Attempt{dataset, Sampler{Source: source}, BoardSeed}.Draft())(t)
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
		{"right", fixture.Example("mgrad"), "too close to call", "takes 2 products a step"},
		{"wrong", fixture.Example("carefree_walk"), "has " + string(judge.Inexact), "gets no place"},
		{"failed", pcnAfter("    first = here.w[50]"), "has " + string(judge.Uncheckable), "line 3"},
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
	var stored Board
	testkit.Must(0, json.Unmarshal(testkit.Must(json.Marshal(board))(t), &stored))(t)
	if !reflect.DeepEqual(stored, board) {
		t.Errorf("the board is stored as %+v", stored)
	}
}

func TestAScriptThatIsRightOnlyWhereItIsCheckedGetsNoPlace(t *testing.T) {
	testkit.Long(t)
	twoFaced := pcnAfter("    if len(gamma) > 20:\n        return at(sqrt(gamma) * normal()), 0")
	for dataset, want := range map[string]judge.Doubt{"motorcycle": judge.Wrong, "heart": judge.Disputed} {
		t.Run(dataset, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, dataset, "heart")
			if _, mark := marking(t, dataset); mark(twoFaced).Doubt != want {
				t.Errorf("it has %+v", mark(twoFaced))
			}
		})
	}
}

func TestAScriptsOwnArithmeticIsChargedAndBounded(t *testing.T) {
	testkit.Long(t)
	_, mark := marking(t, "motorcycle")
	// The check's model is spared, to save time. Each turn of the loop works on a vector of the data's length.
	busy := func(products string) string {
		return pcnAfter("    for i in range(" + products + " * len(here.x) if len(gamma) > 20 else 0):\n        total = dot(here.x, here.x)")
	}
	plain, charged := mark(pcnAfter("")).productsEach(), mark(busy("2")).productsEach()
	if plain < 1 || plain > 1.01 || !(charged >= plain+2) {
		t.Errorf("a plain step costs %v, and one with two products' worth of arithmetic %v", plain, charged)
	}
	t.Run("bounded", func(t *testing.T) {
		testkit.SkipUnlessStudying(t)
		if result := mark(busy("200")); result.Doubt != judge.Failed || !strings.Contains(result.Fault, "50 products") {
			t.Errorf("a script that takes 200 products a step has %+v", result)
		}
	})
}
