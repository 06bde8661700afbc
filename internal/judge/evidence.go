package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// Evidence is what is known of how a trace's chains mix: exact from a Summary, or provisional from a Glance.
type Evidence struct {
	// ess has each chain's minimum, median and maximum over x. reason says why there is none.
	ess    [][3]float64
	reason string
	x      Diagnostics
	theta  thetaEvidence
	// draws is how many of each chain's draws it rests on, and iterations how many are charged for them.
	draws      int
	iterations float64

	// The rest is for exact evidence. complete says that it has the summary's second pass.
	summary  *Summary
	complete bool
	faults   PathFaults
}

// Glance is a quick look at a trace of a few components. It sorts nothing, so it has no bulk or tail ESS.
func Glance(t trace.Trace, yield turn.Yield) Evidence {
	e := Evidence{x: undefinedDiagnostics(), ess: make([][3]float64, len(t.Chains)), draws: t.Draws, iterations: t.BurnIn + float64(t.Draws)}
	e.theta = examineTheta(t, func(chains [][]float64) diag.Across {
		return diag.Across{Rhat: diag.SplitRhat(chains), Bulk: math.Inf(1), Tail: math.Inf(1)}
	})
	if t.Draws == 0 {
		e.reason = diag.Check(make([][]float64, len(t.Chains)))
		return e
	}
	scratch := Scratch{Yield: yield, diag: diag.Workspace{Yield: yield}}
	ess, worst := make([][]float64, len(t.Chains)), flawless()
	const together = 4 // which bounds the memory of a long look
	for components := range slices.Chunk(linalg.Indices(t.Components()), together) {
		pooled, err := scratch.read(t, components)
		if err != nil {
			e.reason = err.Error()
			return e
		}
		for _, draws := range pooled {
			chains := split(draws, t.Draws)
			if e.reason = diag.Check(chains); e.reason != "" {
				return e
			}
			for c, chain := range chains {
				ess[c] = append(ess[c], CappedESS(&scratch.diag, chain))
			}
			worst.Rhat = max(worst.Rhat, diag.SplitRhat(chains))
		}
	}
	e.ess, e.x = spreads(ess), worst
	return e
}

// Excused returns the evidence with an excuse for chains that have hardly moved, if they have.
func (e Evidence) Excused(excuse string) Evidence {
	if e.stuck() {
		e.reason, e.draws = excuse, 0
	}
	return e
}

// stuck says that x or θ has no ESS.
func (e Evidence) stuck() bool { return e.reason != "" || e.theta.stuck }

// Standing sets the evidence against what a trace has cost so far. The standing goes by the trace's own chains, and not by
// whether they agree with anything: see Agreed.
func (e Evidence) Standing(t trace.Trace) Standing {
	none := num.Undefined()
	s := Standing{Worst: undefinedDiagnostics(), Faults: e.faults, summary: e.summary, capped: e.stuck()}
	s.SamplerResult = SamplerResult{Draws: t.Draws, Provisional: e.summary == nil, Delta: none, RhatMax: none, ESSBulkMin: none, ESSTailMin: none}
	s.addCosts(t)
	s.addESS(t, e)
	s.addOutcomes(t, e)
	switch {
	case s.Provisional:
		s.RhatMax = num.Float(e.x.Rhat)
	case e.complete:
		s.RhatMax, s.ESSBulkMin, s.ESSTailMin = num.Float(e.x.Rhat), num.Float(e.x.Bulk), num.Float(e.x.Tail)
	case e.summary.slowestOnly:
		s.Sampled = true
	case e.reason == "":
		s.Doubt = Undiagnosed
	}
	if !s.Provisional {
		s.Theta, s.Reliable = e.theta.results, s.Doubt == NoDoubt
	}
	s.Score = s.ScoreBy(Seconds)
	return s
}

func (s *Standing) addCosts(t trace.Trace) {
	chains := num.Float(len(t.Chains))
	var total Work // divided last, so that equal counts stay whole
	for _, chain := range t.Chains {
		s.Seconds += num.Float(chain.Spent.Seconds) / chains
		s.blur += chain.Spent.Blur / float64(chains)
		total.Products += num.Float(chain.Spent.Products)
		total.Factorisations += num.Float(chain.Spent.Factorisations)
		total.Evaluations += num.Float(chain.Spent.Evaluations)
	}
	s.Work = Work{total.Products / chains, total.Factorisations / chains, total.Evaluations / chains, total.Evaluations / chains}
}

func (s *Standing) addESS(t trace.Trace, e Evidence) {
	if e.reason != "" {
		none := num.Undefined()
		s.ESSMin, s.ESSMedian, s.ESSMax, s.MinESSPerSecond = none, none, none, none
		s.Notes = []string{"no ESS or R-hat: " + e.reason}
		return
	}
	add := func(to *num.Float, value float64) { *to += num.Float(value / float64(len(e.ess))) }
	for c, spread := range e.ess {
		spent := t.Chains[c].Spent
		if s.Provisional {
			spent.Seconds *= e.iterations / float64(spent.Iterations)
		}
		add(&s.ESSMin, spread[0])
		add(&s.ESSMedian, spread[1])
		add(&s.ESSMax, spread[2])
		add(&s.MinESSPerSecond, spread[0]/spent.Seconds)
	}
}

// addOutcomes sets each chain's ESS against its costs, and finds the doubt. The evidence may be of the first chains only.
func (s *Standing) addOutcomes(t trace.Trace, e Evidence) {
	if s.capped && e.draws < diag.YoungDraws {
		s.Doubt = TooFewDraws
		return
	}
	var xESS, worstESS []float64
	for c, chain := range t.Chains[:len(e.ess)] {
		ess := e.ess[c][0]
		if e.reason != "" {
			ess = float64(chain.Accepted + 1) // no more than its distinct draws
		}
		outcome := chainOutcome{ess: min(ess, e.theta.leastESS[c])}
		for _, cost := range Costs {
			// A stopped run's chain may have gone past the draws that all have.
			outcome.spent = append(outcome.spent, cost.of(chain.Spent)*(e.iterations/float64(chain.Spent.Iterations)))
		}
		s.chains, xESS, worstESS = append(s.chains, outcome), append(xESS, ess), append(worstESS, outcome.ess)
	}
	if s.capped {
		s.Doubt = Frozen
		return
	}
	total := func(some []float64) float64 { return floats.Sum(some) * float64(len(t.Chains)) / float64(len(some)) }
	x, theta := e.x, e.theta.worst
	x.ESS, theta.ESS = total(xESS), total(worstESS)
	s.Worst, s.Doubt = x.worse(theta), doubtOf(x, theta)
	if e.faults.TooManyDiverged() { // which comes first, since more draws would not mend it
		s.Doubt = Diverging
	}
}
