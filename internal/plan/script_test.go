package plan_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const walk = "def step(here, delta):\n    there = at(here.w + sqrt(delta) * normal())\n    return there, there.log_density - here.log_density\n"

func specOfEntries(t *testing.T, entries ...string) plan.Spec {
	return testkit.Must(plan.ParseSpec(fmt.Appendf(nil, `{"dataset": "ripley", "samplers": [%s]}`, strings.Join(entries, ","))))(t)
}

func TestAScriptsMistakesNameItsEntry(t *testing.T) {
	noDelta := strings.TrimSuffix(fixture.Script("mine", "def step(here, delta):\n    return here, 0\n"), "}")
	for entry, want := range map[string]string{
		`{"name": "script"}`:                    "samplers[1].source: is missing",
		`{"name": "script", "source": " \n"}`:   "samplers[1].source: is missing",
		`{"name": "pcn", "source": "x = 1"}`:    `samplers[1].source: only the sampler "script" takes one`,
		`{"name": "barker", "source": "x = 1"}`: "rwm, script",
		noDelta + `, "target": 0.5}`:            "samplers[1].target: mine has no step size",
		noDelta + `, "p": 0.5}`:                 "samplers[1].p: mine has no such setting",
		fixture.Script("mine", walk+"x = nope"): "samplers[1].source: mine, line 4: ",
	} {
		_, err := plan.Check(specOfEntries(t, `{"name": "mgrad"}`, entry), nil)
		testkit.ExpectError(t, entry, err, want)
		if fault, ok := errors.AsType[*syntax.Error](err); ok != strings.Contains(want, "line") || (ok && fault.Line != 4) {
			t.Errorf("%s has the cause %v", entry, fault)
		}
	}
}

func TestAScriptsStepSizeIsTunedOrFixedAsItSaysUnlessTheSpecDoes(t *testing.T) {
	spec := specOfEntries(t, fixture.Script("", "TARGET = 0.3\n"+walk), fixture.Script("", "TARGET = None\n"+walk), fixture.Script("", fixture.Example("elliptical_slice")))
	settingsOf := func(target, delta *float64) (text string) {
		checked := testkit.Must(plan.Check(testkit.Must(spec.WithStepSize(target, delta))(t), nil))(t)
		for _, s := range testkit.Must(plan.Check(checked.Spec, nil))(t).Settings { // as a stored run is
			text += fmt.Sprintf("%s %g %g; ", s.Label, s.Target, s.Delta)
		}
		return text
	}
	fixed := testkit.Must(spec.Samplers[1].Definition())(t).FixedDelta
	testkit.ExpectText(t, "its own", settingsOf(nil, nil), fmt.Sprintf("script 0.3 0; script-2 0 %g; script-3 0 0; ", fixed))
	testkit.ExpectText(t, "a target", settingsOf(new(0.6), nil), "script 0.6 0; script-2 0.6 0; script-3 0 0; ")
	testkit.ExpectText(t, "a δ", settingsOf(nil, new(2.0)), "script 0 2; script-2 0 2; script-3 0 0; ")
	_, err := spec.AtEachTarget()
	testkit.ExpectError(t, "a sweep", err, "only samplers that have a step size")
}

func TestAnyTextMakesALabelOfItsOwn(t *testing.T) {
	taken := []string{"mgrad"}
	for _, c := range [][2]string{
		{"MGRAD", "MGRAD-2"}, {"mgrad", "mgrad-3"}, {"_my walk", "my walk"}, {"=a/b'c", "a_b_c"}, {"步", "步"}, {"…", "script"},
		{strings.Repeat("é", 99), strings.Repeat("é", 36)}, {strings.Repeat("é", 98), strings.Repeat("é", 36) + "-2"},
	} {
		label := plan.FreeLabel(c[0], taken)
		if _, err := plan.Check(specOfEntries(t, fixture.Script(label, walk)), nil); label != c[1] || err != nil {
			t.Errorf("%q gives %q, %v", c[0], label, err)
		}
		taken = append(taken, label)
	}
}
