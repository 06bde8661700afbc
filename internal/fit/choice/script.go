package choice

import (
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
)

// settleScript takes the rows as the script reads them, and finds its scale.
func (s *search) settleScript() error {
	if s.asked.Source == "" {
		return plan.ErrNoSource
	}
	data, err := s.data.ReadBy(s.asked.Source)
	if err != nil {
		return plan.MistakeInSource(err)
	}
	s.data, s.plain = data, data.Family()
	s.script = scaleOf(s.plain, s.data, s.asked.Parameters)
	return nil
}

// scriptLevel is the plain model's prior mean. Two classes have 0, as under the logistic likelihood.
func (s *search) scriptLevel() float64 {
	if s.data.Classes != nil && !s.script.measured {
		return 0
	}
	return s.script.level
}

// explainScript says which parameters were fitted, and what the script's missing functions leave undone.
func (s *search) explainScript(chosen *datasets.Dataset) {
	for _, p := range s.plain.Parameters {
		if s.asked.Parameters[p.Name] == 0 {
			s.say("The script's %s was fitted, and is %s. To fix it, give its value (--parameter).", p.Name, phrase.Number(3, chosen.Parameters[p.Name]))
		}
	}
	if limits := plan.ScriptLimits(s.plain); limits != "" {
		s.say("%s", limits)
	}
	chosen.Reasons = s.reasons
}

// canCheck says whether rows can be simulated, and held to those that were observed.
func canCheck(family model.Family) bool { return family.ExpectsObserved() && family.DrawsObserved() }
