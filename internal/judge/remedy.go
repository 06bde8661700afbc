package judge

import (
	"math"
	"slices"

	"gradlab/internal/trace"
)

// missingESS is the factor by which a sampler's ESS must grow for it to be reliable, with an ESS of at least least.
func (s Standing) missingESS(least float64) float64 {
	// The largest of many R-hats falls below ConvergedRhat at about this ESS in each chain.
	const convergedESS = 45
	if s.chains == nil || s.capped || math.IsNaN(s.Worst.ESS) {
		return max(least, TrustedESS)
	}
	factor := max(least, TrustedESS) / s.Worst.ESS
	if across := s.Worst.leastESS(); across > 0 {
		factor = max(factor, TrustedESS/across)
	}
	if s.Doubt == Unconverged || s.Doubt == UnconvergedTheta {
		factor = max(factor, 1.5, convergedESS*float64(len(s.chains))/s.Worst.ESS)
	}
	return factor
}

// drawsToTrust guesses at the draws that would make a sampler reliable, or is 0 where more would not.
func (s Standing) drawsToTrust() float64 {
	switch s.Doubt {
	case Frozen, Diverging, Wrong, Disputed, Unverified, Failed, Drawless, Inexact, Uncheckable:
		return 0
	case TooFewDraws:
		return trace.DefaultDraws
	}
	return float64(s.Draws) * min(max(1.5*s.missingESS(0), 2), 20)
}

// moreDraws guesses at the draws that would settle the race, or is 0 if none would.
func (r Race) moreDraws(cost Cost) int {
	if r.decided() || r.alone() || r.with(Disputed) != nil || slices.ContainsFunc(r.Standings, func(s Standing) bool { return s.unscorable(cost) }) {
		return 0
	}
	first, wanted := r.Standings[0], 0.0
	if first.Place == nil { // one reliable sampler may be enough
		for _, s := range r.Standings {
			if draws := s.drawsToTrust(); !s.Outside && draws > 0 && (wanted == 0 || draws < wanted) {
				wanted = draws
			}
		}
		return roundDraws(wanted, r.Standings)
	}
	for _, rival := range r.unbeaten {
		switch {
		case rival.Outside || (first.Outside && rival.Place != nil): // running longer would bring it no draws
		case rival.Place == nil:
			wanted = max(wanted, rival.drawsToTrust())
		case !cost.timed || first.estimate(cost).variance > 1.4*timingVariance(math.Inf(1)): // more draws still narrow it
			wanted = max(wanted, 4*float64(max(first.Draws, rival.Draws)))
		}
	}
	return roundDraws(wanted, r.Standings)
}

// roundDraws rounds up to one digit, within the limit. It is 0 if every sampler has as many.
func roundDraws(wanted float64, standings []Standing) int {
	if wanted <= 0 {
		return 0
	}
	unit := math.Pow(10, math.Floor(math.Log10(wanted)))
	draws := min(int(math.Ceil(wanted/unit)*unit), trace.MaxDraws)
	if !slices.ContainsFunc(standings, func(s Standing) bool { return s.Draws < draws }) {
		return 0
	}
	return draws
}

// Shortfall is the factor by which the draws fall short of a reliable result whose chains' minimum ESS add up to a goal.
// It is at most 1 once they meet it. A few components cannot be worse than all of x, so a provisional shortfall is certain.
func (s Standing) Shortfall(goal float64) float64 {
	switch {
	case s.Provisional:
		s.Doubt = NoDoubt // its R-hat is not the exact one
	case !s.Reliable && s.Doubt != Diverging: // one that diverges would go on for ever
		return max(s.missingESS(goal), 1.01)
	}
	return s.missingESS(goal)
}
