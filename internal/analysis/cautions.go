package analysis

import (
	"fmt"
	"slices"
	"sync"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
)

// These are doubts about the model. An exact sampler cannot mend them.

// FitCheck is a datasets.Check in a result.
type FitCheck struct {
	// Passed is nil if there were too few rows.
	Passed   *bool      `json:"passed"`
	Verdict  string     `json:"verdict"`
	Rows     int        `json:"rows"`
	Coverage num.Float  `json:"coverage"`
	Faults   []FitFault `json:"faults"`
}

// FitFault is a datasets.Fault in a result.
type FitFault struct {
	Kind    datasets.FaultKind `json:"kind"`
	Message string             `json:"message"`
}

// FitCheckOf is nil for a data set that has none.
func FitCheckOf(data *datasets.Dataset) *FitCheck {
	c := data.Check
	if c == nil {
		return nil
	}
	check := &FitCheck{Verdict: c.Verdict(), Rows: c.Rows, Coverage: num.Float(c.Coverage), Faults: []FitFault{}}
	if c.Rows > 0 {
		check.Passed = new(len(c.Faults) == 0)
	}
	for _, f := range c.Faults {
		check.Faults = append(check.Faults, FitFault(f))
	}
	return check
}

// Caution is a doubt about the model, in a sentence, with its reasons.
type Caution struct {
	Headline string
	Reasons  []string
}

// FitCautions has one if the data set's fit has failed its check.
func FitCautions(data *datasets.Dataset) []Caution {
	if data.Check == nil || len(data.Check.Faults) == 0 {
		return nil
	}
	caution := Caution{Headline: data.Check.Verdict()}
	for _, f := range data.Check.Faults {
		caution.Reasons = append(caution.Reasons, f.Message)
	}
	return []Caution{caution}
}

// Cautions go wherever the run's results do.
func (run *Analysis) Cautions() []Caution {
	cautions := FitCautions(run.Data)
	if note := run.priorNote(); note != "" {
		cautions = append(cautions, Caution{Headline: note})
	}
	return cautions
}

// priorNoteOf says what the prior's dropped directions do to a posterior with θ fixed, where that is enough to see.
func priorNoteOf(p *plan.Plan) func() string {
	const mostShift, mostVariance = 0.1, 0.01
	return sync.OnceValue(func() string {
		if !slices.Contains(p.Posteriors(), engine.FixedTheta) {
			return ""
		}
		switch t := p.Model.Truncation(); {
		case t.Shift > mostShift:
			return fmt.Sprintf("The means cannot be trusted: they may be off by about %s sd. The noise is far below the rows' scatter, so they pull on "+
				"directions of the prior that are too small to compute, and were dropped. Raise the noise, or let it be fitted.", phrase.Number(1, t.Shift))
		case t.Variance > mostVariance:
			return fmt.Sprintf("Only the prior's %s leading directions are kept, which leaves the sds about %s%% too small.",
				num.Count(len(p.Model.Prior.Gamma)), phrase.Number(1, 100*t.Variance/2))
		}
		return ""
	})
}
