package judge

import "gradlab/internal/phrase"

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
	case d.Agrees != nil && !*d.Agrees && s.Doubt != Failed:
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

// agreementNotes say what the check found of each outside entry, where no warning does.
func (j Judgement) agreementNotes() (notes []string) {
	for _, s := range j.Standings() {
		if s.AgreesMessage != "" && s.Disagreement == "" {
			notes = append(notes, s.Label+": "+s.AgreesMessage+".")
		}
	}
	return notes
}
