package homework

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/turn"
)

func markerFor(t *testing.T) Marker {
	return Marker{
		Do: func(work func(turn.Yield) error) error { return work(nil) },
		Rank: func(draft *plan.Draft, read func(*analysis.Analysis)) error {
			return race.Builder{}.Rank(t.Context(), draft, read)
		},
		Rivals: challenge.NewRivals(),
	}
}

type markCase struct {
	field   Field
	answer  string
	outcome Outcome
	told    string
}

func expectMarks(t *testing.T, cases []markCase) {
	marker := markerFor(t)
	for _, c := range cases {
		if got := testkit.Must(marker.Mark(c.field, c.answer))(t); got.Outcome != c.outcome || !strings.Contains(got.Reason, c.told) || strings.Contains(got.Reason, "NaN") {
			t.Errorf("%.200q gets %+v", c.answer, got)
		}
	}
}

func TestACurveIsRunAgainstItsBar(t *testing.T) {
	testkit.Long(t)
	const good = "10:10,100:90,1000:400,10000:600"
	field := Field{Kind: Curve, Dataset: "motorcycle", Key: &Key{Bar: 0.3}}
	expectMarks(t, []markCase{
		{field, good, Right, "clears the bar of 0.3"},
		{field, "10:0.1,10000:10", Wrong, "under the bar"},
		{field, "1e-60:1e-60,1e60:1e60", Wrong, "hardly moved"},
		{field, "1:NaN", Wrong, "not a curve"},
		{field, strings.Repeat("1:1,", 1e4), Wrong, "not a curve"},
		{Field{Kind: Curve, Dataset: "motorcycle"}, good, Unmarked, "times mgrad's"},
	})
}

func TestAScriptMustPassItsCheckAndBeWhatWasAskedFor(t *testing.T) {
	testkit.Long(t)
	const still = "def step(here, delta):\n    return here, 0\n"
	const walk = "def step(here, delta):\n    there = at(here.w + sqrt(delta) * normal())\n    return there, there.log_density - here.log_density\n"
	anyRight, scored := Field{Kind: Script, Key: &Key{}}, Field{Kind: Script, Dataset: "motorcycle", Key: &Key{Bar: 0.5}}
	expectMarks(t, []markCase{
		{Field{Kind: Script, Start: still, Key: &Key{}}, still + "\n", Blank, ""},
		{anyRight, still, Undecided, ""},
		{anyRight, "def step(here delta)", Wrong, "Line 1"},
		{anyRight, strings.Repeat("# more\n", 1e4), Wrong, "20,000"},
		{anyRight, fixture.Example("carefree_walk"), Wrong, ""},
		{Field{Kind: Script, Key: &Key{Task: "metropolis"}}, walk, Right, "It is the random walk"},
		{Field{Kind: Script, Key: &Key{Task: "mala"}}, walk, Wrong, "not yet MALA"},
		{Field{Kind: Script}, walk, Unmarked, "no fault"},
		{scored, walk, Wrong, "under the bar"},
		{scored, fixture.Example("mgrad"), Right, "clears the bar"},
	})
}

func TestACostlyScriptGetsAShorterRaceOrNone(t *testing.T) {
	testkit.Long(t)
	field, marker := Field{Kind: Script, Dataset: "motorcycle", Key: &Key{Bar: 0.1}}, markerFor(t)
	// The check's own model is too small for any of these to cost more there.
	wasting := func(waste string) Mark {
		const line = "    ratio = there.f - here.f\n"
		source := strings.Replace(fixture.Example("mgrad"), line, line+"    if len(gamma) > 6:\n        "+waste+"\n", 1)
		return testkit.Must(marker.Mark(field, source))(t)
	}
	// Ten products in place of mgrad's two make a fifth of its score, however long the race.
	if m := wasting("for i in range(8): ratio += 0 * at(i * here.w).f"); m.Outcome != Right || !regexp.MustCompile(`made 2,4\d\d draws.* is 0\.(1[6-9]|2[0-4]) times`).MatchString(m.Reason) {
		t.Errorf("ten products get %+v", m)
	}
	for _, waste := range []string{"for i in range(60): ratio += 0 * at(i * here.w).f", "for i in range(100000): ratio += 0 * i"} {
		if m := wasting(waste); m.Outcome != Undecided || !strings.Contains(m.Reason, "too costly to score") {
			t.Errorf("%q gets %+v", waste, m)
		}
	}
	if m := wasting("while True: ratio += 1"); m.Outcome != Wrong || !strings.HasSuffix(m.Reason, "?") {
		t.Errorf("a loop without end gets %+v", m)
	}
}

func TestOnlyAScoreShownToBeUnderTheBarFails(t *testing.T) {
	field, nan := Field{Dataset: "heart", Key: &Key{Bar: 1}}, math.NaN()
	for _, c := range []struct {
		low, value, high float64
		doubt            judge.Doubt
		want             Outcome
	}{
		{1.01, 1.1, 1.2, judge.NoDoubt, Right}, {0.8, 0.9, 1.01, judge.NoDoubt, Right}, {0.8, 0.9, 0.99, judge.NoDoubt, Wrong},
		{1.1, 1.2, 1.3, judge.Unconverged, Undecided}, {0.1, 0.2, 0.3, judge.Unconverged, Wrong}, {5, 6, 7, judge.Disputed, Undecided},
		{nan, nan, nan, judge.Failed, Wrong}, {nan, 2, nan, judge.NoDoubt, Undecided},
	} {
		lead := judge.Score{Value: num.Float(c.value), Low: num.Float(c.low), High: num.Float(c.high)}
		if got := againstBar(field, challenge.Result{Doubt: c.doubt}, lead, false); got.Outcome != c.want {
			t.Errorf("%+v gets %+v", c, got)
		}
	}
	for high, want := range map[num.Float]Outcome{0.49: Wrong, 0.5: Undecided, 0.99: Undecided, 1: Right} {
		if got := againstBar(field, challenge.Result{}, judge.Score{Value: 0.4, Low: 0.3, High: high}, true); got.Outcome != want {
			t.Errorf("a shortened race whose interval ends at %v gets %+v", high, got)
		}
	}
}
