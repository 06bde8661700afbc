package datasets

import (
	"fmt"
	"slices"

	"gradlab/internal/engine/forecast"
	"gradlab/internal/phrase"
)

// Rationale says why a model was chosen, and how well it does. A built-in data set has none.
type Rationale struct {
	// Provisional says that the model's numbers are only a guess, which package fit has yet to replace. It is never stored.
	Provisional bool
	Reasons     []string
	Check       *Check
	// Holdout is set if any rows are held out.
	Holdout *Holdout
}

// ModelNotes are the reasons for the model, and the verdict of its check unless that failed, which takes more than a note.
func (r Rationale) ModelNotes() []string {
	if r.Check == nil || len(r.Check.Faults) > 0 {
		return r.Reasons
	}
	return append(slices.Clip(r.Reasons), r.Check.Verdict())
}

// Holdout says what share of the rows was kept out of the fit, and how simple models predict them.
type Holdout struct {
	Share float64
	// Linear is nil where there are no inputs.
	Constant, Linear *forecast.Scores
}

// Check is what a chosen model showed when each row was predicted from the others.
type Check struct {
	Rows int
	// Coverage is the share of those rows inside their 95% intervals. It is NaN for classes.
	Coverage float64
	Faults   []Fault
}

// Fault is one way in which the rows contradict the model.
type Fault struct {
	Kind    FaultKind
	Message string
}

// FaultKind names a fault for programs. Its values are stored.
type FaultKind string

// The kinds.
const (
	WrongCoverage    FaultKind = "coverage"
	UnevenSpread     FaultKind = "spread"
	WrongMean        FaultKind = "mean"
	Skew             FaultKind = "skew"
	ImpossibleLimits FaultKind = "limits"
	Dependence       FaultKind = "dependence"
	Censoring        FaultKind = "censoring"
	Roughness        FaultKind = "roughness"
)

// Has says whether a fault of this kind was found.
func (c *Check) Has(kind FaultKind) bool {
	return slices.ContainsFunc(c.Faults, func(f Fault) bool { return f.Kind == kind })
}

// Verdict says how far the fit can be trusted. The faults' messages say why.
func (c *Check) Verdict() string {
	const fewRows = 50
	switch {
	case c.Rows == 0:
		return "The fit has too few rows to be checked."
	case c.Has(Censoring) && len(c.Faults) == 1:
		return "If some responses were cut short, as they seem to be, the means and intervals cannot be trusted."
	case c.Has(WrongMean) || c.Has(Censoring):
		return "The model does not fit, so its means and intervals cannot be trusted."
	case len(c.Faults) > 0:
		return "The model does not fit, so its intervals cannot be trusted."
	}
	verdict := fmt.Sprintf("No fault was found in the fit when each of %s was predicted from the others", phrase.Counted(c.Rows, "row"))
	if c.Coverage >= 0 {
		verdict += fmt.Sprintf(": the 95%% intervals held %.0f%%", 100*c.Coverage)
	}
	if c.Rows < fewRows {
		return verdict + ". So few rows show only a gross one."
	}
	return verdict + "."
}
