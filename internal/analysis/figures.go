package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine"
	"gradlab/internal/engine/diag"
	"gradlab/internal/record"
)

// evidence is what is known of how a sampler's chains mix: exact, or provisional.
type evidence struct {
	// ess has each chain's minimum, median and maximum over x, and thetaESS its minimum over θ, if that is learnt.
	ess      [][3]float64
	thetaESS []float64
	x, theta Diagnostics
	// reason says why x has no ESS. thetaStuck says that θ has none.
	reason     string
	thetaStuck bool
	// draws is how many of each chain's draws it rests on, and iterations how many are charged for them.
	draws      int
	iterations float64
	// faults are counted only in exact evidence.
	faults pathFaults
}

// Figures returns the sampler's row of the ranking, without the figures for each component:
// exact once its analysis has them, and provisional before.
func (s *Sampler) Figures() SamplerResult { return s.Standing().SamplerResult }

// enter returns the sampler's standing under a label. That goes by its own chains, and not by whether they agree with anything.
func (s *Sampler) enter(label string) contender {
	a, r := s.Final(), s.tallies()
	r.Label = label
	r.Provisional = a == nil || !a.Ranked()
	var e evidence
	if r.Provisional {
		e = s.liveEstimate().evidence
		r.RhatMax = Number(e.x.Rhat)
	} else {
		e = a.evidence()
		if a.Complete() {
			r.RhatMax, r.ESSBulkMin, r.ESSTailMin = Number(e.x.Rhat), Number(e.x.Bulk), Number(e.x.Tail)
		}
		r.Theta, r.Statistics = a.theta().results, a.statistics()
	}
	s.addESS(&r, e)
	s.addNotes(&r, e)

	standing := s.standingFrom(r, e)
	if !r.Provisional && !a.Complete() {
		standing.Sampled = a.sampled
		if !a.sampled && e.reason == "" {
			standing.Doubt = Undiagnosed
		}
	}
	standing.Reliable = standing.Doubt == NoDoubt && !r.Provisional
	standing.Score = standing.ScoreBy(Seconds)
	if !r.Provisional {
		standing.SamplerResult.Warning = standing.Warning()
	}
	return contender{standing, a}
}

// tallies fills in the figures that need no look at the draws.
func (s *Sampler) tallies() SamplerResult {
	none := Undefined()
	r := SamplerResult{
		Name: s.Sampler.Name, Label: s.Label, Posterior: s.PosteriorKind(), Iterations: s.Done(), BurnIn: s.BurnIn, Draws: s.Kept(),
		Delta: none, RhatMax: none, ESSBulkMin: none, ESSTailMin: none,
	}
	if s.HasDelta() {
		r.Delta = Number(s.MeanDelta())
	}
	add := func(to *Number, value float64) { *to += Number(value / float64(len(s.Chains))) }
	uncounted := false
	for _, log := range s.Chains {
		state := log.State()
		acceptance, evaluations := s.rates(log, state)
		add(&r.Acceptance, acceptance)
		add(&r.Evaluations, evaluations)
		add(&r.Seconds, state.Seconds)
		r.Work.Products += Number(state.Work.Products)
		r.Work.Factorisations += Number(state.Work.Factorisations)
		r.Work.Evaluations += Number(state.Work.Evaluations)
		uncounted = uncounted || state.Uncounted
	}
	chains := Number(len(s.Chains)) // divided last, so that equal counts stay whole
	if uncounted {
		chains = none
	}
	r.Work = Work{Products: r.Work.Products / chains, Factorisations: r.Work.Factorisations / chains, Evaluations: r.Work.Evaluations / chains}
	return r
}

func (s *Sampler) addESS(r *SamplerResult, e evidence) {
	if e.reason != "" {
		none := Undefined()
		r.ESSMin, r.ESSMedian, r.ESSMax, r.MinESSPerSecond = none, none, none, none
		return
	}
	add := func(to *Number, value float64) { *to += Number(value / float64(len(e.ess))) }
	for c, spread := range e.ess {
		state := s.Chains[c].State()
		if r.Provisional {
			state.Seconds *= e.iterations / float64(state.Iteration)
		}
		add(&r.ESSMin, spread[0])
		add(&r.ESSMedian, spread[1])
		add(&r.ESSMax, spread[2])
		add(&r.MinESSPerSecond, spread[0]/state.Seconds)
	}
}

func (s *Sampler) addNotes(r *SamplerResult, e evidence) {
	if e.reason != "" {
		r.Notes = append(r.Notes, "no ESS or R-hat: "+e.reason)
	}
	if r.Provisional {
		return
	}
	if note := s.missedTarget(*r); note != "" {
		r.Notes = append(r.Notes, note)
	}
	r.Notes = append(r.Notes, s.pathNotes(e.faults)...)
	if why := s.GaveUp(); why != "" {
		r.Notes = append(r.Notes, why)
	}
}

// standingFrom sets each chain's ESS against its costs, and finds the sampler's doubt.
func (s *Sampler) standingFrom(r SamplerResult, e evidence) Standing {
	standing := Standing{SamplerResult: r, Sampler: s.Sampler, Worst: undefinedDiagnostics(), capped: e.reason != "" || e.thetaStuck}
	standing.faults, standing.PosteriorTitle = e.faults, s.of.PosteriorTitle(s.PosteriorKind())
	if standing.capped && e.draws < diag.YoungDraws {
		standing.Doubt = TooFewDraws
		return standing
	}
	var xESS, worstESS []float64
	for c, log := range s.Chains[:min(len(s.Chains), len(e.ess))] {
		state := log.State()
		ess := e.ess[c][0]
		if e.reason != "" {
			ess = float64(state.Accepted + 1) // no more than its distinct draws
		}
		xESS = append(xESS, ess)
		if e.thetaESS != nil {
			ess = min(ess, e.thetaESS[c])
		}
		outcome := chainOutcome{ess: ess}
		for _, cost := range Costs {
			// A stopped run's chain may have gone past the draws that all have.
			outcome.spent = append(outcome.spent, cost.of(state)*(e.iterations/float64(state.Iteration)))
		}
		standing.chains, worstESS = append(standing.chains, outcome), append(worstESS, ess)
	}
	if standing.capped {
		standing.Doubt = Frozen
		return standing
	}
	total := func(some []float64) float64 { return floats.Sum(some) * float64(len(s.Chains)) / float64(len(some)) }
	e.x.ESS, e.theta.ESS = total(xESS), total(worstESS)
	standing.Worst, standing.Doubt = e.x.worse(e.theta), doubtOf(e.x, e.theta)
	if e.faults.tooManyDiverged() { // which comes first, since more draws would not mend it
		standing.Doubt = Diverging
	}
	return standing
}

// Judge ranks the run's samplers as they stand now.
func (run *Analysis) Judge(cost Cost) Judgement { return Judge(run.Standings(), cost) }

// Result gathers the figures that are final so far.
func (run *Analysis) Result() *Result {
	j := run.Judge(Seconds)
	result := &Result{
		Spec: run.CurrentSpec(), N: run.Model.N(), Rank: run.Model.Rank(), SetupSeconds: run.SetupSeconds, DataNotes: run.Data.AllNotes(),
		Verdict: j.Verdict, FilesFrom: j.Source().Label, Holdout: run.Find(j.Source().Label).Holdout(),
		FitCheck: FitCheckOf(run.Data), PriorNote: run.priorNote(),
	}
	if j.Winner != "" {
		result.Winner = &j.Winner
	}
	standings := j.Standings()
	for _, s := range run.Samplers {
		figures := standings[slices.IndexFunc(standings, func(other Standing) bool { return other.Label == s.Label })].SamplerResult
		if j.Provisional {
			figures.Place = nil
		}
		if a := s.Final(); a != nil && a.Ranked() {
			figures.Mean, figures.SD = Numbers(a.Mean), Numbers(a.SD)
			if a.Complete() {
				figures.MCSE = Numbers(a.MCSE)
			}
		}
		result.Samplers = append(result.Samplers, figures)
	}
	return result
}

// rates returns the acceptance rate and the likelihood evaluations an iteration. During burn-in the first is
// that of a recent window.
func (s *Sampler) rates(l *record.Log, state engine.Chain) (acceptance, evaluations float64) {
	const window = 500
	if kept := float64(state.Iteration - s.BurnIn); kept > 0 {
		if s.Sampler.AveragesAcceptance {
			return l.Traces().MeanAlpha(s.BurnIn, state.Iteration), float64(state.Evaluations) / kept
		}
		return float64(state.Accepted) / kept, float64(state.Evaluations) / kept
	}
	return l.Traces().MeanAlpha(max(0, state.Iteration-window), state.Iteration), math.NaN()
}

// MeanDelta is the current δ, averaged over the chains.
func (s *Sampler) MeanDelta() (mean float64) {
	if s.Target == 0 {
		return s.Delta // exactly as given
	}
	for _, log := range s.Chains {
		mean += log.State().Learnt.Delta / float64(len(s.Chains))
	}
	return mean
}
