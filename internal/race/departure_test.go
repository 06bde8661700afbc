package race_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/outside"
	"gradlab/internal/race"
	"gradlab/internal/store/format"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/entrant"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
)

// enter posts the draws [from, to) of each chain, at a gradient each and with no seconds.
func enter(t testing.TB, r *race.Race, label string, d entrant.Draws, from, to int) {
	t.Helper()
	for c, chain := range d {
		testkit.Must(r.Receive(label, outside.Batch{Chain: c, From: from, Draws: chain.RowRange(from, to), Seconds: math.NaN(), Gradients: float64(to)}))(t)
	}
}

func expectAgreement(t *testing.T, s judge.SamplerResult, answer, message string) {
	t.Helper()
	if got := entrant.Answer(s.Agrees); got != answer || s.Reliable != (answer == "true") {
		t.Errorf("%s has agrees %s and reliable %t, want %s: %s", s.Label, got, s.Reliable, answer, s.AgreesMessage)
	}
	testkit.ExpectText(t, s.Label, s.AgreesMessage, message)
}

func TestWrongOutsideEntriesAreCaughtAndPutNobodyInDispute(t *testing.T) {
	testkit.Long(t)
	r := outsideRace(t, `{"dataset": "ripley", "chains": 2, "draws": 1000, "samplers": [{"name": "split-hmc"}, {"name": "outside", "label": "right"},
		{"name": "outside", "label": "wide"}, {"name": "outside", "label": "longer"}, {"name": "outside", "label": "langevin"}, {"name": "outside", "label": "slow"}]}`)
	of := func(model, sampler string) entrant.Draws {
		return entrant.Of(fixture.Plan(t, entrant.Spec("ripley", model, sampler, 2, 300, 1000, 7)))
	}
	right := of("", "split-hmc")
	for label, d := range map[string]entrant.Draws{
		"right": right.Rounded(2), "wide": right.Widened(1.1), "longer": of(`"lengthscale": 1.25`, "split-hmc"),
		"langevin": entrant.Langevin(r.Analysis.Model, 1, 2, 1000, 0.5), "slow": of("", "pcn"),
	} {
		enter(t, r, label, d, 0, 1000)
	}
	result := finish(t, r)
	for i, want := range [][2]string{
		{"true", "agree with a reference run of split-hmc, with 8,192 draws"}, {"false", "its sds are 1.1"}, {"false", "its mean of x["},
		{"false", "times the reference's"}, {"null", "have not mixed"},
	} {
		expectAgreement(t, result.Samplers[1+i], want[0], want[1])
	}
	if ours := result.Samplers[0]; ours.Place == nil || result.Winner != nil {
		t.Errorf("ours has the place %v, and the verdict is: %s", ours.Place, result.Verdict)
	}
	testkit.ExpectText(t, "by seconds", result.Verdict, "wide, longer and langevin have the wrong posterior", "right and slow have reported no seconds", "Score by gradients")
	if byGradients := result.Rankings["gradients"]; byGradients.Winner == nil || *byGradients.Winner != "right" {
		t.Errorf("by gradients: %s", byGradients.Verdict)
	}
	compared := analysis.Compare([]*analysis.Analysis{r.Analysis}, []string{""}, judge.Gradients)[0]
	testkit.ExpectText(t, "compared", compared.Verdict, "right [1] wins", "wide [1], longer [1] and langevin [1] have the wrong posterior")
}

func TestTheCheckIsMadeAgainWhenMoreDrawsComeAndIsStored(t *testing.T) {
	r := outsideRace(t, `{"dataset": "motorcycle", "samplers": [{"name": "outside", "label": "mine", "chains": 2, "draws": 3000}]}`)
	right := entrant.Of(fixture.Plan(t, entrant.Spec("motorcycle", "", "split-hmc", 2, 10, 3000, 1)))
	plot, _ := viz.Find(r.Analysis.Plan, "departure")
	from := 0
	for _, c := range []struct {
		draws                    entrant.Draws
		to                       int
		answer, message, verdict string
	}{
		{right, 20, "null", "too few draws to be checked", "Race mine again, with more draws"},
		{right, 500, "true", "agree with the closed form", "mine agrees with the reference, and makes about"},
		{right.Widened(1.1), 3000, "false", "times the reference's on the whole", "No winner: mine has the wrong posterior. Mend mine"},
	} {
		enter(t, r, "mine", c.draws, from, c.to)
		if j := r.Analysis.Judge(judge.Gradients); !j.Provisional || j.Standings()[0].Place != nil || j.Standings()[0].Agrees != nil {
			t.Errorf("before the check of %d draws: %s", c.to, j.Verdict)
		}
		testkit.Must(0, r.EndEntry("mine", ""))(t)
		result := finish(t, r)
		expectAgreement(t, result.Samplers[0], c.answer, c.message)
		testkit.ExpectText(t, "the verdict", result.Rankings["gradients"].Verdict, c.verdict)
		testkit.ExpectText(t, "the plot", plot.Build(viz.NewBoard(r.Analysis, nil), plot.ViewOf(r.Analysis.Plan, nil)).Alt, c.message)
		from = c.to
	}

	final := r.Analysis.Samplers[0].Final()
	kept := testkit.Must(r.Analysis.Checkpoint(func(int) bool { return false }))(t)
	encoded := testkit.Must(format.EncodeCheckpoint(format.Checkpoint{Record: kept, Finals: []*analysis.SavedFinal{final.Save()}}))(t)
	r.Analysis.Samplers[0].Restore(testkit.Must(format.DecodeCheckpoint(encoded))(t).Finals[0])
	before, after := *final.Departure(), *r.Analysis.Samplers[0].Departure()
	if !reflect.DeepEqual(before.X, after.X) || fmt.Sprint(before.V) != fmt.Sprint(after.V) || before.Message != after.Message || !after.Disagrees() {
		t.Errorf("after it was stored, the check says: %s", after.Message)
	}
}

func TestChainsWithOneSeedCountOnce(t *testing.T) {
	r := outsideRace(t, `{"dataset": "motorcycle", "chains": 4, "draws": 400, "samplers": [{"name": "outside", "label": "copied"},
		{"name": "outside", "label": "two", "chains": 2}, {"name": "outside", "label": "slow"}]}`)
	of := func(sampler string) entrant.Draws {
		return entrant.Of(fixture.Plan(t, entrant.Spec("motorcycle", "", sampler, 4, 100, 400, 1)))
	}
	right := of("split-hmc")
	enter(t, r, "copied", entrant.Draws{right[0], right[0], right[1], right.Rounded(2)[1]}, 0, 400)
	enter(t, r, "two", right[:2], 0, 400)
	enter(t, r, "slow", of("ellipt"), 0, 400)
	result := finish(t, r)
	copied, two, slow := result.Samplers[0], result.Samplers[1], result.Samplers[2]
	expectAgreement(t, copied, "true", "agree with the closed form")
	if copied.ESSBulkMin != two.ESSBulkMin || copied.RhatMax != two.RhatMax {
		t.Errorf("copies make a bulk ESS of %v into %v, and an R-hat of %v into %v", two.ESSBulkMin, copied.ESSBulkMin, two.RhatMax, copied.RhatMax)
	}
	testkit.ExpectText(t, "the notes", fmt.Sprint(copied.Notes), "without chains 2 and 4, whose draws repeat another chain's")
	if len(two.Notes)+len(slow.Notes) > 0 {
		t.Errorf("independent chains have the notes %v and %v", two.Notes, slow.Notes)
	}
}
