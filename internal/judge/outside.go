package judge

import (
	"fmt"
	"slices"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// HoldToReference takes away the place of an outside entry that is not shown to agree with the reference. The
// departure is nil until the check is over.
func (s *Standing) HoldToReference(d *Departure) {
	if d == nil {
		if s.Doubt == NoDoubt {
			s.Doubt, s.Reliable = AwaitsCheck, false
		}
		s.awaitsReference = true
		return
	}
	s.Agrees, s.AgreesMessage = d.Agrees, d.Message
	switch {
	case d.Agrees == nil && s.Doubt == NoDoubt:
		s.discredit(Unverified, d.Message)
	case d.Disagrees():
		s.discredit(Wrong, d.Message)
	}
}

// holdToOurs lets our reliable samplers stand in for a reference that could not be had. They are not put in doubt.
func (s *Standing) holdToOurs(ours []*Standing) {
	var labels []string
	for _, rival := range ours {
		if !rival.Reliable {
			continue
		}
		if g := s.summary.gapFrom(rival.summary); g.beyondChance(len(ours)) {
			s.AgreesMessage += ", and " + g.inWords("that of "+rival.Label)
			s.Disagreement = s.AgreesMessage
			return
		}
		labels = append(labels, rival.Label)
	}
	if labels != nil {
		s.Doubt, s.Reliable, s.Disagreement = NoDoubt, true, ""
		s.Agrees, s.AgreesMessage = new(true), "its means and sds agree with those of "+phrase.And(labels)+", but "+s.AgreesMessage
	}
}

// outsideRemedy says what another program could do to settle a race that has no winner, or is empty. Running longer
// cannot bring its draws.
func (j Judgement) outsideRemedy() string {
	for _, race := range j.Races {
		first, inTheWay := race.Standings[0], race.unbeaten
		if first.Place == nil {
			inTheWay = race.Standings
		}
		for _, s := range inTheWay {
			switch {
			case s.Place != nil && (s.Outside || first.Outside):
				return "Race again, with more draws or more chains."
			case !s.Outside:
			case s.Doubt == Drawless:
				return fmt.Sprintf("Race it again, with the draws of %s.", s.Label)
			case s.Doubt.Disqualifies():
				return fmt.Sprintf("Mend %s, and race it again.", s.Label)
			case s.Doubt == Unverified:
				return "Race it beside a sampler of ours that is reliable here, with several chains."
			case s.Doubt == Frozen || s.Doubt == Diverging:
				return fmt.Sprintf("Try %s with a smaller step.", s.Label)
			default:
				if draws := roundDraws(s.drawsToTrust(), []Standing{s}); draws > 0 {
					return fmt.Sprintf("Race %s again, with more draws: try %s.", s.Label, num.Count(draws))
				}
			}
		}
	}
	return ""
}

// AwaitsReference says whether any outside entry is yet to be held to the reference.
func (j Judgement) AwaitsReference() bool {
	return slices.ContainsFunc(j.Standings(), func(s Standing) bool { return s.awaitsReference })
}

// KnownBurnIn is undefined for an outside entry that sent none, as Stan's files do not. Its costs may still include one.
func (s Standing) KnownBurnIn() num.Float {
	if s.Outside && s.BurnIn == 0 {
		return num.Undefined()
	}
	return num.Float(s.BurnIn)
}

// outsideNotes say what the check found of each outside entry, where no warning does, and what is not known of them.
func (j Judgement) outsideNotes() (notes []string) {
	for _, s := range j.Standings() {
		if s.AgreesMessage != "" && s.Disagreement == "" {
			notes = append(notes, s.Label+": "+s.AgreesMessage+".")
		}
	}
	if slices.ContainsFunc(j.Standings(), func(s Standing) bool { return s.Outside }) {
		notes = append(notes, "Another program's δ and acceptance are not known, nor is a burn-in that it did not send.")
	}
	return notes
}
