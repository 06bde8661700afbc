package judge

import (
	"fmt"
	"math"
	"strings"

	"gradlab/internal/engine/diag"
	"gradlab/internal/num"
)

const (
	// TrustedESS is the fewest effective draws, over all chains, from which an ESS is itself reliable.
	TrustedESS = 100
	// ConvergedRhat is the largest R-hat over all components that raises no warning. The usual 1.01 is for one
	// variable; the largest of a thousand passes it by chance.
	ConvergedRhat = 1.05
)

// Standing is one sampler's result, with the diagnostics and costs that it is ranked by.
type Standing struct {
	SamplerResult
	// Worst holds the diagnostics at their worst over x and θ.
	Worst Diagnostics
	Doubt Doubt
	// Disagreement has the figure behind Wrong, Disputed or Unverified.
	Disagreement string
	Declared     Declared
	// PosteriorTitle names its posterior for people.
	PosteriorTitle string
	Faults         PathFaults
	// Sampled says that Worst comes from the slowest components alone.
	Sampled bool
	// ScoreReported says that the Score of a judgement is by a cost that the sampler gave itself.
	ScoreReported bool

	chains []chainOutcome
	// blur is how far Seconds may be out, because of a browser's clock.
	blur float64
	// summary is nil while the standing is provisional.
	summary *Summary
	// capped says that the chains barely moved, so that their ESS is only the most that they can have.
	capped bool
	// awaitsReference says that an outside entry is yet to be held to the reference.
	awaitsReference bool
	// listed is its place in its race before any ranking.
	listed int
}

// Declared is what a sampler says of itself, so that its figures can be shown. No judgement depends on it.
type Declared struct {
	// HasDelta says that it can take a step size, and TakesPoints that a drawn curve can stand for one.
	HasDelta, TakesPoints bool
	Statistics            []Statistic
}

// Statistic describes one of a result's. Counted says that it is a whole number, and PerField that each field has its own.
type Statistic struct {
	Name, Heading     string
	Counted, PerField bool
}

// chainOutcome is what one chain got, and what it spent on each of Costs.
type chainOutcome struct {
	ess   float64
	spent []float64
}

// Diagnostics are the worst values over some variables. ESS adds up each chain's minimum of Geyer's.
type Diagnostics struct{ Rhat, ESS, Bulk, Tail float64 }

func undefinedDiagnostics() Diagnostics {
	return Diagnostics{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
}

func diagnosticsOf(a diag.Across) Diagnostics {
	return Diagnostics{a.Rhat, math.Inf(1), a.Bulk, a.Tail}
}

// flawless has the best possible values, as a start for worse.
func flawless() Diagnostics { return Diagnostics{0, math.Inf(1), math.Inf(1), math.Inf(1)} }

// worse takes the worse of each value. NaN is the worst.
func (d Diagnostics) worse(other Diagnostics) Diagnostics {
	return Diagnostics{max(d.Rhat, other.Rhat), min(d.ESS, other.ESS), min(d.Bulk, other.Bulk), min(d.Tail, other.Tail)}
}

func (d Diagnostics) leastESS() float64 { return min(d.ESS, d.Bulk, d.Tail) }

// Doubt is the reason that a sampler is not reliable. Its text follows "has" or "have".
type Doubt string

// The doubts.
const (
	NoDoubt          Doubt = ""
	TooFewDraws      Doubt = "too few draws"
	Frozen           Doubt = "hardly moved"
	Diverging        Doubt = "too many divergences"
	Unconverged      Doubt = "not converged"
	UnconvergedTheta Doubt = "not converged in θ"
	Thin             Doubt = "too small an ESS to trust"
	ThinTheta        Doubt = "too small an ESS in θ to trust"
	Undiagnosed      Doubt = "no R-hat yet"
	// Wrong chains look converged, and are far from the closed form. Disputed ones are far from a rival's that do too.
	Wrong    Doubt = "the wrong posterior"
	Disputed Doubt = "a posterior that a rival contradicts"
	// An Unverified outside entry looks converged, and there is nothing to trust that it could be held to.
	Unverified Doubt = "no reference to be checked against"
	// A Drawless outside entry has ended with no draws, though its program told of no error.
	Drawless Doubt = "sent no draws"
	// The rest are a script's. An Uncheckable one hardly moves on the check's small model, fails there, or costs too much.
	Failed      Doubt = "stopped with an error"
	Inexact     Doubt = "been shown wrong by the check"
	Uncheckable Doubt = "no verdict from the check"
	AwaitsCheck Doubt = "not been checked yet"
)

// Disqualifies says that the sampler is out of the race, whatever its ESS. The others need not beat it.
func (d Doubt) Disqualifies() bool { return d == Wrong || d == Inexact || d == Failed || d == Drawless }

var doubts = []Doubt{Failed, Drawless, Inexact, Wrong, Unverified, Uncheckable, AwaitsCheck, Diverging, Unconverged, UnconvergedTheta, Frozen, Thin, ThinTheta, TooFewDraws, Undiagnosed}

// doubtOf is written so that NaN raises a doubt.
func doubtOf(x, theta Diagnostics) Doubt {
	trusted := func(d Diagnostics) bool { return d.leastESS() >= TrustedESS && d.Rhat <= ConvergedRhat }
	switch {
	case x.Rhat > ConvergedRhat:
		return Unconverged
	case theta.Rhat > ConvergedRhat:
		return UnconvergedTheta
	case !trusted(x):
		return Thin
	case !trusted(theta):
		return ThinTheta
	}
	return NoDoubt
}

// Warning says why the sampler's results should not be trusted, with the figure that shows it. It is empty for a
// reliable one.
func (s Standing) Warning() string {
	figure := ""
	switch s.Doubt {
	case NoDoubt:
		return ""
	case Unconverged, UnconvergedTheta:
		figure = fmt.Sprintf(": R-hat is %s, and should be at most %g", FormatRhat(num.Float(s.Worst.Rhat)), ConvergedRhat)
	case Diverging:
		figure = fmt.Sprintf(": %s, and at most %g%% may diverge", s.Faults.Diverged, 100*ToleratedDivergences)
	case Wrong, Disputed, Unverified:
		figure = ": " + s.Disagreement
	case Drawless:
		return s.Label + ": " + s.Error
	case Failed:
		figure = quoted(s.Error)
	case Inexact, Uncheckable:
		figure = quoted(s.ExactMessage)
	case Thin, ThinTheta:
		if least := s.Worst.leastESS(); least > 0 {
			figure = fmt.Sprintf(": %.0f, and it should be at least %d", math.Floor(least), TrustedESS)
		}
	}
	return fmt.Sprintf("%s has %s%s", s.Label, s.Doubt, figure)
}

// quoted sets off a message of whole sentences, so that a full stop may follow even a question.
func quoted(message string) string { return ": “" + strings.TrimSuffix(message, ".") + "”" }

// FormatRhat writes an R-hat. It adds a digit where rounding would hide that the limit is passed.
func FormatRhat(rhat num.Float) string {
	if rhat > ConvergedRhat && rhat < ConvergedRhat+0.005 {
		return num.FormatDigits(max(rhat, ConvergedRhat+0.001), 4)
	}
	return num.Format(rhat)
}

// WhyNoDelta explains a δ that is undefined. It is empty for a sampler that has one, and for outside entries, which
// share one of the judgement's Notes.
func (s Standing) WhyNoDelta() string {
	switch {
	case s.Delta.Defined() || s.Outside:
		return ""
	case s.Declared.TakesPoints:
		return s.Label + " has no δ: its points are used as drawn."
	}
	return s.Label + " has no δ."
}
