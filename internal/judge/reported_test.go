package judge

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/num"
)

// outsider is a runner from another program. A cost that it did not report is NaN.
func outsider(label string, ess, seconds, gradients float64) Standing {
	s := runner(label, ess)
	s.Seconds, s.Work.Gradients = num.Float(seconds), num.Float(gradients)
	s.chains[0].spent = []float64{seconds, gradients / 1000, math.NaN(), math.NaN(), gradients / 1000}
	s.MarkOutside()
	return s
}

func TestVerdictsOnCostsThatAnEntryReports(t *testing.T) {
	ours, none := runner("ours", 200), math.NaN()
	const unbeaten = "No winner: ours is reliable, but is not shown to beat mine; mine has "
	for _, c := range []struct {
		seconds, gradients float64
		cost, winner, want string
	}{
		{1, 1000, "seconds", "mine", "mine wins, with about 4.0 times the effective draws a second of ours. " +
			"The seconds of mine are self-reported, and depend on language and machine."},
		{none, 1000, "gradients", "mine", "mine wins, with about 4.0 times the effective draws for 1,000 gradients of ours. The gradients of mine are self-reported."},
		{none, 1000, "evaluations", "mine", "mine wins, with about 4.0 times the effective draws for 1,000 evaluations of ours. The gradients of mine are self-reported."},
		{none, 1000, "seconds", "", unbeaten + "reported no seconds. Score by gradients, or report the seconds too."},
		{1, none, "gradients", "", unbeaten + "reported no gradients. Score by seconds, or report the gradients too."},
		{0, 0, "seconds", "", unbeaten + "reported no seconds. Report each chain's seconds with the draws."},
		{1, 1000, "products", "", unbeaten + "no products on record. Score by gradients."},
	} {
		j := Judge([]Standing{ours, outsider("mine", 800, c.seconds, c.gradients)}, CostNamed(c.cost))
		if j.Verdict != c.want || j.Winner != c.winner {
			t.Errorf("the winner is %q, want %q\n got %s\nwant %s", j.Winner, c.winner, j.Verdict, c.want)
		}
		for _, s := range j.Standings() {
			scored := s.Label == "ours" || c.winner != ""
			if marked := strings.HasSuffix(s.ScoreText(), ReportedMark); marked != (s.Label == c.winner) || (s.Place != nil) != scored {
				t.Errorf("by %s, %s has the score %s and the place %v", c.cost, s.Label, s.ScoreText(), s.Place)
			}
		}
		explained := slices.ContainsFunc(j.Notes(), func(note string) bool { return strings.HasPrefix(note, ReportedMark) })
		if c.winner != "" && !explained {
			t.Errorf("by %s the notes are %q", c.cost, j.Notes())
		}
	}
}

func TestABurnInThatWasNotSentIsNotTakenForNone(t *testing.T) {
	ours, stan := runner("ours", 200), outsider("stan", 800, 1, 1000)
	ours.BurnIn, ours.Draws, stan.Draws = 1000, 1000, 1000
	j := Judge([]Standing{ours, stan}, Seconds)
	if said := j.Verdict + strings.Join(j.Notes(), " "); j.Winner != "stan" || strings.Contains(said, "longer burn-in") || strings.Contains(said, "Burn-in differs") {
		t.Error(said)
	}
}
