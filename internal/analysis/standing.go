package analysis

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/record"
	"gradlab/internal/script"
	"gradlab/internal/turn"
)

// Judge ranks the run's samplers as they stand now.
func (run *Analysis) Judge(cost judge.Cost) judge.Judgement {
	return judge.Judge(run.Standings(), cost)
}

// Standings has one for each sampler, in the order of the spec.
func (run *Analysis) Standings() []judge.Standing { return standingsOf(run.Samplers) }

// Standing is the sampler's row of the ranking: exact once its analysis has the figures, and provisional before.
func (s *Sampler) Standing() judge.Standing {
	// Rivals that are still running cannot be reliable, and their live figures are costly.
	isSelf := func(other *Sampler) bool { return other.Entry == s.Entry }
	field := slices.DeleteFunc(slices.Clone(s.of.Samplers), func(other *Sampler) bool { return !isSelf(other) && !other.Counted().isRanked() })
	return standingsOf(field)[slices.IndexFunc(field, isSelf)]
}

func standingsOf(samplers []*Sampler) []judge.Standing {
	var field []judge.Standing
	for _, s := range samplers {
		field = append(field, s.Counted().alone(s.Label))
	}
	return judge.Agreed(field)
}

func (s *Sampler) isRanked() bool {
	f := s.Final()
	return f != nil && f.Ranked()
}

// alone is the sampler's standing under a label, before it is held to any other.
func (s *Sampler) alone(label string) judge.Standing {
	var standing judge.Standing
	f := s.Final()
	if f != nil && f.Ranked() {
		standing = f.Standing()
	} else {
		standing = s.liveEstimate().Standing(s.Trace(s.Kept()))
	}
	standing.Name, standing.Label, standing.Declared = s.Sampler.Name, label, declaredBy(s.Sampler)
	standing.Posterior, standing.PosteriorTitle = string(s.Posterior), s.of.PosteriorTitle(s.Posterior)
	standing.Iterations, standing.BurnIn = s.Done(), s.BurnIn
	if s.IsOutside() {
		standing.MarkOutside()
	}
	if s.HasDelta() {
		standing.Delta = num.Float(s.MeanDelta())
	}
	for _, log := range s.Chains {
		acceptance, evaluations := s.rates(log, log.State())
		standing.Acceptance += num.Float(acceptance / float64(len(s.Chains)))
		standing.Evaluations += num.Float(evaluations / float64(len(s.Chains)))
	}
	switch failure := s.Failure(); {
	case failure != "" && s.IsOutside():
		standing.Fail(failure)
		standing.Notes = nil // they would only say again that it has no draws
		if s.Posting().Error == "" {
			standing.Doubt = judge.Drawless
		}
	case failure != "":
		standing.Fail(failure)
	case s.IsOutside():
		standing.HoldToReference(s.Departure())
	default:
		standing.HoldToCheck(s.Check())
	}
	if !standing.Provisional {
		standing.Statistics = f.statistics()
		standing.Notes = append(standing.Notes, s.notes(standing)...)
	}
	if s.IsOutside() {
		standing.Declared.Statistics = slices.DeleteFunc(standing.Declared.Statistics, func(d judge.Statistic) bool { return !s.Reports(d.Name) })
	}
	if standing.Statistics[script.NaNRatios.Name] == 0 { // which goes without saying
		standing.Declared.Statistics = slices.DeleteFunc(standing.Declared.Statistics, func(d judge.Statistic) bool { return d.Name == script.NaNRatios.Name })
	}
	return standing
}

// Shortfall is the factor by which the sampler's draws fall short of the run's goal: see judge.Standing.Shortfall.
//
// Before the exact analysis it looks only at the watched components and θ, which may spare that analysis. Neither look
// depends on the clock, so until_ess alone gives the same draws every time.
func (s *Sampler) Shortfall(yield turn.Yield) float64 {
	goal := *cmp.Or(s.of.Spec.UntilESS, new(float64))
	if s.Final() != nil {
		return s.alone(s.Label).Shortfall(goal)
	}
	watched := s.WatchedTrace(min(s.BurnIn, s.Done()), s.Done(), len(s.Chains))
	return judge.Glance(watched, yield).Standing(watched).Shortfall(goal)
}

// rates returns the acceptance rate and the likelihood evaluations an iteration. During burn-in the first is
// that of a recent window.
func (s *Sampler) rates(l *record.Log, state engine.Chain) (acceptance, evaluations float64) {
	const window = 500
	if s.IsOutside() {
		return math.NaN(), math.NaN()
	}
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
		return min(s.Delta, s.Sampler.LargestDelta(s.of.Model))
	}
	for _, log := range s.Chains {
		mean += log.State().Learnt.Delta / float64(len(s.Chains))
	}
	return mean
}

// Curvature is the median of the samplers' curvatures, so that neither their order nor a stuck one decides it.
// It prefers reliable samplers with θ fixed, then any with θ fixed, then any that has started. One that is out of the race
// has no say. It takes the run's standings.
func (run *Analysis) Curvature(standings []judge.Standing) float64 {
	started := func(s judge.Standing) bool { return s.Iterations > 0 && !s.Doubt.Disqualifies() }
	for _, eligible := range []func(judge.Standing) bool{
		func(s judge.Standing) bool {
			return s.Posterior == string(engine.FixedTheta) && s.Doubt == judge.NoDoubt
		},
		func(s judge.Standing) bool { return s.Posterior == string(engine.FixedTheta) && started(s) },
		started,
	} {
		var values []float64
		for i, s := range standings {
			if eligible(s) {
				values = append(values, run.Samplers[i].Counted().Fit().Curvature())
			}
		}
		if values != nil {
			return judge.Median(values)
		}
	}
	return run.Model.Lambda
}
