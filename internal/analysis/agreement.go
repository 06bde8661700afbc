package analysis

import (
	"slices"

	"gradlab/internal/engine"
)

// falseAlarms is the chance, in theory, that a race of right samplers is said to disagree. It is a fifth of what may
// be seen, since Monte Carlo errors are themselves estimates.
const falseAlarms = 0.002

// contender is a standing with the final figures that it was made from.
type contender struct {
	Standing
	final *Final
}

// agreed holds the reliable samplers of each posterior to its closed form or, where it has none, to each other.
// They must share their data and model.
func agreed(field []contender) (standings []Standing) {
	byPosterior := map[string][]int{}
	for i, s := range field {
		standings = append(standings, s.Standing)
		if s.Reliable {
			byPosterior[s.Posterior] = append(byPosterior[s.Posterior], i)
		}
	}
	for posterior, reliable := range byPosterior {
		if posterior == engine.ThetaFixed && field[reliable[0]].final.sampler.Model.HasClosedForm() {
			for _, i := range reliable {
				standings[i].holdToClosedForm(field[i].final.gapFromClosedForm(), len(reliable))
			}
			continue
		}
		// A majority proves nothing, since samplers of one kind go wrong alike. So both sides are in doubt.
		pairs := len(reliable) * (len(reliable) - 1) / 2
		for k, i := range reliable {
			for _, j := range reliable[:k] {
				g := field[i].final.gapFrom(field[j].final)
				standings[i].holdToRival(standings[j].Label, g, pairs)
				standings[j].holdToRival(standings[i].Label, g.reversed(), pairs)
			}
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
	s.SamplerResult.Warning = s.Warning()
}

// Standing is the sampler's result, with what a judgement needs.
func (s *Sampler) Standing() Standing {
	// Rivals that are still running cannot be reliable, and their live figures are costly.
	field := slices.DeleteFunc(slices.Clone(s.of.Samplers), func(other *Sampler) bool { return other != s && !other.isRanked() })
	return standingsOf(field)[slices.Index(field, s)]
}

// Standings has one for each sampler, in the order of the spec.
func (run *Analysis) Standings() []Standing { return standingsOf(run.Samplers) }

func standingsOf(samplers []*Sampler) []Standing {
	var field []contender
	for _, s := range samplers {
		field = append(field, s.enter(s.Label))
	}
	return agreed(field)
}

func (s *Sampler) isRanked() bool {
	f := s.Final()
	return f != nil && f.Ranked()
}
