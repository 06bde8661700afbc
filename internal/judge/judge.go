// Package judge says what traces show: effective sample sizes, convergence, agreement, scores and the verdict. It reads
// traces alone, whoever made them.
//
// Summarise gives a trace its final Standing, and Glance a provisional one. Agreed holds standings to each other, and
// Judge ranks them. See the Example.
package judge

import (
	"cmp"
	"math"
	"slices"
)

// Judgement is the ranking of some samplers by one cost, with its verdict. Every ranking that is shown comes from one.
type Judgement struct {
	Cost Cost
	// Untimed says that seconds were asked for, and could not be trusted. Cost is then a count.
	Untimed bool
	// Races has one for each posterior, in the order of the spec.
	Races []Race
	// Winner is the label of a reliable sampler that is shown to beat every other, or empty.
	Winner string
	// Provisional is true while any figure may still change.
	Provisional bool
	// Verdict says who won and by how much, or else why nobody did and what to do about it.
	Verdict string
	// MoreDraws is the draws a chain that may settle the race, or 0 where running longer is not the remedy.
	MoreDraws int
}

// Race is the samplers of one posterior.
type Race struct {
	// Standings has the reliable ones by score, then the rest as they were listed. Each has its Place, and its Score
	// by the judgement's cost.
	Standings []Standing
	// unbeaten are those that the first is not shown to beat.
	unbeaten []Standing
}

// Judge ranks samplers by a cost, or by their evaluations if that cost is time and the clock was too coarse.
func Judge(standings []Standing, cost Cost) Judgement {
	untimed := cost.timed && slices.ContainsFunc(standings, Standing.untimed)
	if untimed {
		cost = CostNamed("evaluations")
	}
	j := Judgement{Cost: cost, Untimed: untimed}
	byPosterior, posteriors := map[string][]Standing{}, []string{}
	for _, s := range standings {
		if byPosterior[s.Posterior] == nil {
			posteriors = append(posteriors, s.Posterior)
		}
		byPosterior[s.Posterior] = append(byPosterior[s.Posterior], s)
		j.Provisional = j.Provisional || s.Provisional || s.Doubt == Undiagnosed || s.Doubt == AwaitsCheck || s.awaitsReference
	}
	for _, posterior := range posteriors {
		j.Races = append(j.Races, newRace(byPosterior[posterior], cost))
	}
	if len(j.Races) == 1 && j.Races[0].decided() && !j.Provisional {
		j.Winner = j.Races[0].Standings[0].Label
	}
	if !j.Provisional {
		for _, race := range j.Races {
			j.MoreDraws = max(j.MoreDraws, race.moreDraws(cost))
		}
	}
	j.Verdict = j.verdict()
	return j
}

func newRace(standings []Standing, cost Cost) Race {
	var placed, unplaced []Standing
	for i, s := range standings {
		s.listed, s.Score, s.ScoreReported = i, s.ScoreBy(cost), s.Reports(cost)
		if s.Doubt == NoDoubt && s.Score.Value.Defined() {
			placed = append(placed, s)
		} else {
			unplaced = append(unplaced, s)
		}
	}
	slices.SortStableFunc(placed, func(a, b Standing) int { return cmp.Compare(b.Score.Value, a.Score.Value) })
	// A sampler shares the place above unless one who has it is shown to beat it. Places then skip, as in 1, 1, 3.
	first := 0
	for i := range placed {
		if slices.ContainsFunc(placed[first:i], func(other Standing) bool { return beats(other, placed[i], cost) }) {
			first = i
		}
		placed[i].Place = new(first + 1)
	}

	race := Race{Standings: append(placed, unplaced...)}
	for _, rival := range race.rivals() {
		if !beats(race.Standings[0], rival, cost) {
			race.unbeaten = append(race.unbeaten, rival)
		}
	}
	return race
}

// Lead is a's score over b's. The ESS of chains that have not mixed flatters them, so a lead over those is a lower bound.
func Lead(a, b Standing, cost Cost) Score {
	return a.estimate(cost).over(b.estimate(cost)).interval()
}

// beats says whether a's lead has its whole interval above 1.
func beats(a, b Standing, cost Cost) bool {
	// Student's quantile is slow, and a class's board has many pairs. With chanceFreedom or more, it lies between these.
	const least, most = 1.95, 2.23
	ratio := a.estimate(cost).over(b.estimate(cost))
	if t := math.Log(ratio.value) / math.Sqrt(ratio.variance); ratio.defined() && (t < least || t > most) {
		return t > most
	}
	return ratio.interval().Low > 1
}

// decided says whether the first is reliable, has rivals, and is shown to beat them all, and the posterior is in no dispute.
func (r Race) decided() bool {
	return len(r.Standings) > 1 && r.Standings[0].Place != nil && len(r.unbeaten) == 0 && r.with(Disputed) == nil
}

// rivals are those after the first that are still in the race.
func (r Race) rivals() []Standing {
	return slices.DeleteFunc(slices.Clone(r.Standings[1:]), func(s Standing) bool { return s.Doubt.Disqualifies() })
}

// with lists the labels of the samplers that have a doubt.
func (r Race) with(doubt Doubt) []string {
	return r.labels(func(s Standing) bool { return s.Doubt == doubt })
}

func (r Race) labels(where func(Standing) bool) (labels []string) {
	for _, s := range r.Standings {
		if where(s) {
			labels = append(labels, s.Label)
		}
	}
	return labels
}

// Standings lists every sampler, race by race.
func (j Judgement) Standings() (all []Standing) {
	for _, race := range j.Races {
		all = append(all, race.Standings...)
	}
	return all
}

// Source is the sampler that files come from: the winner, or else the one with the most effective draws among the
// reliable samplers of the first posterior that has any. With none, it is the nearest to reliable in the first
// posterior that has draws.
func (j Judgement) Source() Standing {
	for _, eligible := range []func(Standing) bool{
		func(s Standing) bool { return s.Label == j.Winner },
		func(s Standing) bool { return s.Reliable },
		func(s Standing) bool { return s.Draws > 0 && !s.Doubt.Disqualifies() },
		func(s Standing) bool { return s.Draws > 0 },
	} {
		for _, race := range j.Races {
			candidates := slices.DeleteFunc(slices.Clone(race.Standings), func(s Standing) bool { return !eligible(s) })
			if len(candidates) > 0 {
				// The bulk ESS falls when chains disagree, as Geyer's does not.
				return slices.MaxFunc(candidates, func(a, b Standing) int { return cmp.Compare(a.Worst.Bulk, b.Worst.Bulk) })
			}
		}
	}
	return j.Races[0].Standings[0]
}
