package choice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"gradlab/internal/engine/model"
)

// logPosterior is the logarithm of a fitted candidate's posterior probability, up to a constant. A form that was picked from
// many, such as some of the inputs or one period, has only its share of the prior.
func (t *trainer) logPosterior(c candidate) float64 {
	const (
		// The user's own covariance is taken as it is, unless the evidence is overwhelming.
		againstRescaling = 5
		// A rough kernel's prior costs more to decompose.
		againstRoughness = 0.5
		// On a table of some thousand rows it takes up to a minute, so the rows must ask for it.
		againstSlowness, slowFromRows = 3, 2500
		// A straight line's intervals are too narrow if it is a little wrong.
		againstALine = 0.7
		// Binary responses carry little information, so a few rows can suggest a curve. A field without a trend then makes
		// a rare class likely wherever there are no rows.
		againstCurvature = 0.7
		// Many lengthscales predict worse than their evidence says, since they are then held at their best values.
		againstEachLengthscale = 0.3
	)
	score, groups := c.Score+min(c.ExpectedGain, 20), float64(len(t.inputs.groups))
	switch line := t.isStraightLine(c); {
	case c.Family.Response != model.TwoClasses:
		if line && groups == 1 {
			score -= againstALine
		}
	case c.Covariance.Index(model.Linear.Is) < 0:
		score -= 2 * againstCurvature
	case !line:
		score -= againstCurvature
	}
	for i, term := range c.Covariance.Terms {
		if term.Kernel.Is(model.Periodic) {
			score -= math.Log(1 + c.cycles)
			continue
		}
		// The prior on the set of inputs lies halfway, in logarithms, between uniform on its size and uniform on all sets.
		score -= combin.LogGeneralizedBinomial(groups, float64(len(t.activeGroups(term)))) / 2
		if c.tyings[i] != together {
			score -= againstEachLengthscale * float64(len(t.tiedGroups(term, c.tyings[i])))
		}
		if term.Kernel.Isotropic() && !term.Kernel.Is(t.smoothKernel()) {
			score -= againstRoughness
			if len(t.data.Y) > slowFromRows && t.data.Grid == 0 {
				score -= againstSlowness
			}
		}
	}
	if c.rescaled {
		score -= againstRescaling
	}
	return score
}

// isStraightLine counts a constant as one.
func (t *trainer) isStraightLine(c candidate) bool {
	if len(c.Covariance.Terms) > 1 {
		return false
	}
	only := c.Covariance.Terms[0]
	return only.Kernel.Is(model.Linear) || (len(t.activeGroups(only)) == 0 && !only.Kernel.Is(model.Periodic))
}

// best returns the first of those with the highest logPosterior.
func (t *trainer) best(candidates ...candidate) candidate {
	return slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(t.logPosterior(a), t.logPosterior(b)) })
}
