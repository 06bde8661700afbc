package judge

// falseAlarms is the chance, in theory, that a race of right samplers is said to disagree. It is a fifth of what may
// be seen, since Monte Carlo errors are themselves estimates.
const falseAlarms = 0.002

// Agreed holds the reliable standings of each posterior to its closed form or, where it has none, to each other.
// They must share their data and model. It changes them in place, and gives each its warning. Outside entries have
// been held to the reference, and put nobody in dispute.
func Agreed(standings []Standing) []Standing {
	byPosterior := map[string][]*Standing{}
	for i, s := range standings {
		if s.Reliable && !s.Outside {
			byPosterior[s.Posterior] = append(byPosterior[s.Posterior], &standings[i])
		}
	}
	for _, reliable := range byPosterior {
		// A majority proves nothing, since samplers of one kind go wrong alike. So both sides are in doubt.
		pairs := len(reliable) * (len(reliable) - 1) / 2
		for k, s := range reliable {
			if s.summary.trace.Exact != nil {
				s.holdToClosedForm(s.summary.gapFromClosedForm(), len(reliable))
				continue
			}
			for _, rival := range reliable[:k] {
				g := s.summary.gapFrom(rival.summary)
				s.holdToRival(rival.Label, g, pairs)
				rival.holdToRival(s.Label, g.reversed(), pairs)
			}
		}
	}
	for i := range standings {
		s := &standings[i]
		if s.Doubt == Unverified {
			s.holdToOurs(byPosterior[s.Posterior])
		}
		if !s.Provisional {
			s.SamplerResult.Warning = s.Warning()
		}
	}
	return standings
}

func (s *Standing) holdToClosedForm(g gap, comparisons int) {
	s.Agrees = new(!g.beyondChance(comparisons))
	if !*s.Agrees {
		s.discredit(Wrong, g.inWords("the closed form's"))
	}
}

func (s *Standing) holdToRival(rival string, g gap, comparisons int) {
	switch {
	case s.Doubt == Disputed:
	case g.beyondChance(comparisons):
		s.Agrees = nil
		s.discredit(Disputed, g.inWords("that of "+rival))
	default:
		s.Agrees = new(true)
	}
}

func (s *Standing) discredit(doubt Doubt, disagreement string) {
	s.Doubt, s.Reliable, s.Disagreement = doubt, false, disagreement
}
