package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// plainPosteriors differ only in whether θ is learnt.
var plainPosteriors = []string{"fixed", "learnt"}

func (j Judgement) verdict() string {
	race := j.Races[0]
	var text string
	switch {
	case len(j.Races) > 1:
		text = "No overall winner: fixed and learnt θ are different posteriors."
		if slices.ContainsFunc(j.Standings(), func(s Standing) bool { return !slices.Contains(plainPosteriors, s.Posterior) }) {
			text = "No overall winner: the samplers have different posteriors."
		}
		for _, race := range j.Races {
			text += fmt.Sprintf(" With %s, %s.", race.Standings[0].PosteriorTitle, race.briefFinding(j.Cost))
		}
	case j.Provisional && (race.decided() || race.alone()):
		text = "So far " + race.finding(j.Cost, "leads") + "."
	case j.Provisional:
		text = "Too early to say: " + race.finding(j.Cost, "") + "."
	case race.decided() || race.alone():
		text = race.finding(j.Cost, "wins") + "."
	default:
		text = "No winner: " + race.finding(j.Cost, "") + "."
	}
	if reported := ReportedBy(race.scored(), j.Cost); reported != "" {
		text += " " + reported
	}
	if remedy := j.remedy(); remedy != "" {
		text += " " + remedy
	}
	if j.Untimed {
		text += " " + UntimedNote
	}
	return text
}

func (j Judgement) remedy() string {
	all := j.Standings()
	switch {
	case j.Provisional || j.Winner != "":
		return ""
	case slices.ContainsFunc(all, func(s Standing) bool { return s.Outside && s.unscorable(j.Cost) }):
		return j.unreportedRemedy()
	case slices.ContainsFunc(all, func(s Standing) bool { return s.unscorable(j.Cost) }):
		return "Score by another cost."
	case slices.ContainsFunc(all, func(s Standing) bool { return s.Doubt == Disputed }):
		return "To see which, run several chains that start from the prior."
	case j.MoreDraws == 0 && j.outsideRemedy() != "":
		return j.outsideRemedy()
	case slices.ContainsFunc(all, func(s Standing) bool { return s.Doubt == Frozen }) && j.MoreDraws == 0:
		return "Try a smaller δ, or a longer burn-in to tune it."
	case slices.ContainsFunc(all, func(s Standing) bool { return s.Doubt == Diverging }) && j.MoreDraws == 0:
		return "Try a higher δ-target, or a smaller δ."
	case j.MoreDraws > 0:
		return fmt.Sprintf("Run longer: try %s draws.", num.Count(j.MoreDraws))
	case slices.ContainsFunc(all, func(s Standing) bool { return s.Doubt.IsOfScript() && !s.Outside }):
		return "Mend the script, and run it again."
	case len(j.Races) > 1:
		return "For a winner, race one kind at a time."
	case j.Races[0].alone():
		return "Add a sampler for a race."
	case j.Races[0].Standings[0].Place == nil:
		return "Try another sampler."
	case j.blurShows():
		return "The browser's blurred clock may hide a gap: score by a count of work."
	case j.Cost.timed:
		return "Timing noise now hides any gap: score by a count of work."
	}
	return "Try more chains."
}

// unscorable says that the sampler has an ESS, and nothing of this cost to set it against.
func (s Standing) unscorable(cost Cost) bool {
	return s.chains != nil && !s.Doubt.Disqualifies() && !s.estimate(cost).defined()
}

// scored lists the samplers whose scores the finding rests on.
func (r Race) scored() []Standing {
	return slices.DeleteFunc(slices.Clone(r.Standings), func(s Standing) bool {
		return r.Standings[0].Place == nil || s.Doubt.Disqualifies() || !s.Score.Value.Defined()
	})
}

// alone says whether the race is one reliable sampler.
func (r Race) alone() bool { return len(r.Standings) == 1 && r.Standings[0].Place != nil }

// finding says what the race shows, as clauses. verb is what a sampler that beats all others does.
func (r Race) finding(cost Cost, verb string) string {
	first := r.Standings[0]
	switch {
	case r.alone() && first.Outside:
		return fmt.Sprintf("%s agrees with the reference, and makes about %s effective draws %s", first.Label, num.Rounded(first.Score.Value), cost.Per)
	case r.alone():
		return fmt.Sprintf("%s makes about %s effective draws %s", first.Label, num.Rounded(first.Score.Value), cost.Per)
	case r.with(Disputed) != nil:
		dispute := phrase.And(r.with(Disputed)) + " disagree about the posterior, and it is not known which is wrong"
		return strings.Join(append([]string{dispute}, r.warnings(cost)...), "; ")
	case r.decided() && len(r.rivals()) == 0:
		return fmt.Sprintf("%s %s, since %s", first.Label, verb, strings.Join(r.warnings(cost), "; "))
	case r.decided():
		return fmt.Sprintf("%s %s, with %s", first.Label, verb, r.margin(cost))
	case first.Place != nil:
		return strings.Join(append([]string{r.deadlock()}, r.warnings(cost)...), "; ")
	}
	return strings.Join(r.warnings(cost), "; ")
}

// briefFinding leaves out the figures, which would invite a comparison with another posterior's.
func (r Race) briefFinding(cost Cost) string {
	first := r.Standings[0]
	switch {
	case r.alone():
		return first.Label + " is alone"
	case r.decided():
		return strings.Join(append([]string{first.Label + " leads"}, r.warnings(cost)...), "; ")
	}
	return r.finding(cost, "")
}

// deadlock says why the reliable sampler with the best score has not won. Names keep the spec's order, since the
// scores' means nothing here.
func (r Race) deadlock() string {
	var level, unplaced []string
	byListing := func(a, b Standing) int { return a.listed - b.listed }
	for _, s := range slices.SortedFunc(slices.Values(append(r.Standings[:1:1], r.unbeaten...)), byListing) {
		if s.Place != nil {
			level = append(level, s.Label)
		} else {
			unplaced = append(unplaced, s.Label)
		}
	}
	if len(level) > 1 {
		return phrase.And(level) + " are too close to call"
	}
	return fmt.Sprintf("%s is reliable, but is not shown to beat %s", level[0], phrase.And(unplaced))
}

// margin is the first's lead over the rival with the best score, followed by the warnings.
func (r Race) margin(cost Cost) string {
	first, warnings := r.Standings[0], r.warnings(cost)
	rival := slices.MaxFunc(r.rivals(), func(a, b Standing) int { return cmp.Compare(a.estimate(cost).value, b.estimate(cost).value) })
	ratio := Lead(first, rival, cost)
	size := "about " + num.Rounded(ratio.Value)
	if rival.Place == nil {
		size = "at least " + roundedDown(ratio.Low)
	}
	var remarks []string
	if len(warnings) == 1 && warnings[0] == rival.Label+" has "+string(rival.Doubt) {
		remarks, warnings = append(remarks, "which has "+string(rival.Doubt)), nil
	}
	if rival.KnownBurnIn() > first.KnownBurnIn() && rival.BurnIn*first.Draws > first.BurnIn*rival.Draws {
		remarks = append(remarks, "whose longer burn-in counts against it")
	}
	text := fmt.Sprintf("%s times the effective draws %s of %s", size, cost.Per, rival.Label)
	if remarks != nil {
		text += ", " + phrase.And(remarks)
	}
	return strings.Join(append([]string{text}, warnings...), "; ")
}

// roundedDown rounds so that a lower bound stays true. It takes a third digit where two would leave only 1.
func roundedDown(n num.Float) string {
	digits := 2
	if n < 1.1 {
		digits = 3
	}
	unit := math.Pow(10, math.Floor(math.Log10(float64(n)))-float64(digits-1))
	return num.FormatDigits(num.Float(math.Floor(float64(n)/unit)*unit), digits)
}

// warnings has a clause for each reason that some samplers have no place.
func (r Race) warnings(cost Cost) (clauses []string) {
	warn := func(what string, labels []string) {
		if len(labels) == 1 {
			clauses = append(clauses, labels[0]+" has "+what)
		} else if len(labels) > 1 {
			clauses = append(clauses, phrase.And(labels)+" have "+what)
		}
	}
	for _, doubt := range doubts {
		warn(string(doubt), r.with(doubt))
	}
	unreported := func(s Standing) bool { return s.Outside && cost.reportable() }
	warn("no "+cost.Name+" on record", r.labels(func(s Standing) bool { return s.unscorable(cost) && !unreported(s) }))
	warn("reported no "+cost.Listed().Name, r.labels(func(s Standing) bool { return s.unscorable(cost) && unreported(s) }))
	return clauses
}

// Notes say what the ranking's figures leave out.
func (j Judgement) Notes() (notes []string) {
	all, notes := j.Standings(), j.outsideNotes()
	known := slices.DeleteFunc(slices.Clone(all), func(s Standing) bool { return !s.KnownBurnIn().Defined() })
	if slices.ContainsFunc(known, func(s Standing) bool { return s.BurnIn != known[0].BurnIn }) {
		notes = append(notes, "Burn-in differs between samplers, and counts in the score.")
	}
	if slices.ContainsFunc(all, func(s Standing) bool { return s.Sampled }) {
		notes = append(notes, "R-hat, bulk and tail ESS are from the slowest components alone.")
	}
	for _, cost := range []Cost{Seconds, Gradients} {
		// Every table has the seconds, whatever it scores by.
		if reported := ReportedBy(all, cost); reported != "" && (cost.timed || j.Cost.Listed().Name == cost.Name) {
			notes = append(notes, ReportedMark+" "+reported)
		}
	}
	if j.Cost.Name == Gradients.Name {
		note := "An evaluation of the likelihood counts as one gradient, even if no gradient is taken."
		if labels := (Race{Standings: all}).labels(func(s Standing) bool { return s.Work.Factorisations > 0 }); labels != nil {
			note += " The factorisations of " + phrase.And(labels) + " are not counted."
		}
		notes = append(notes, note)
	}
	if j.blurShows() {
		notes = append(notes, "The browser blurs its clock, and the intervals are wider for that.")
	}
	return notes
}

// Warnings has a sentence for each sampler that is not reliable, and for each note on one.
func (j Judgement) Warnings() (warnings []string) {
	for _, s := range j.Standings() {
		if s.Warning() != "" {
			warnings = append(warnings, s.Warning()+".")
		}
		for _, note := range s.Notes {
			warnings = append(warnings, s.Label+": "+note+".")
		}
	}
	return warnings
}

// Provenance says where files come from, for which posterior, and whether to trust them.
func (j Judgement) Provenance() string {
	s := j.Source()
	from := fmt.Sprintf("from %s, for the posterior with %s.", s.Label, s.PosteriorTitle)
	if s.Reliable {
		return from + " It is reliable."
	}
	return fmt.Sprintf("%s No sampler is reliable, so do not trust the numbers: %s.", from, s.Warning())
}

// Legend says what the score is.
func (j Judgement) Legend() string {
	return "The score is a chain's effective draws " + j.Cost.Per + ", with its 95% interval."
}
