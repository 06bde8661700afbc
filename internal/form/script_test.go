package form

import (
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

const walk = "\n# </script> \"δ\" & a=b+c%20\ndef step(here, delta):\n    there = at(here.w + sqrt(delta) * normal())\n    return there, there.log_density - here.log_density\n"

func TestAScriptSurvivesAFormAndALink(t *testing.T) {
	longest := walk + strings.Repeat("\n", syntax.MaxLength-len(walk))
	posted := url.Values{
		"sampler": {"script", "mgrad", "script~5"}, "label.script": {"mine.py"}, "delta.script~5": {"0.1"}, "source.script~2": {"not ticked"},
		"source.script": {strings.ReplaceAll(walk, "\n", "\r\n")}, "source.script~5": {strings.ReplaceAll(longest, "\n", "\r\n")},
	}
	want := plan.Spec{Samplers: []plan.SamplerSpec{{Name: "script", Label: "mine.py", Source: walk}, {Name: "mgrad"}, {Name: "script", Source: longest, Delta: new(0.1)}}}
	for _, values := range []url.Values{posted, Fields(want)} {
		if spec := testkit.Must(Spec(values))(t); !reflect.DeepEqual(spec, want) {
			t.Errorf("%.200v became %.200v", values, spec)
		}
	}
	if keys := ScriptKeys(posted); !slices.Equal(keys, []string{"script", "script~5", "script~2"}) {
		t.Errorf("the form has the scripts %q", keys)
	}

	posted.Set("source.script", longest+"#")
	_, err := Spec(posted)
	testkit.ExpectError(t, "a byte too many", err, "longer than the limit")
	if Editable(longest+"#") != longest+"#" {
		t.Error("a script that is too long is lost")
	}
}

func TestATargetIsSharedOnlyIfTheScriptHasItToo(t *testing.T) {
	for _, target := range []*float64{nil, new(0.3)} {
		spec := plan.Spec{Samplers: []plan.SamplerSpec{{Name: "mgrad", Target: new(0.3)}, {Name: "script", Source: walk, Target: target}}}
		values := Fields(spec)
		if again := testkit.Must(Spec(values))(t); !reflect.DeepEqual(again, spec) || values.Has("target") != (target != nil) {
			t.Errorf("the form has %v", values)
		}
	}
}
