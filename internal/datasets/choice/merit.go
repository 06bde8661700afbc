package choice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"gradlab/internal/engine/model"
)

// merit is the logarithm of a fitted candidate's posterior probability, up to a constant. A form that was picked from
// many, such as some of the inputs or one period, has only its share of the prior.
func (t *trial) merit(c candidate) float64 {
	const (
		// The user's own covariance is taken as it is, unless the evidence is overwhelming.
		againstRescaling = 5
		// A rough kernel's prior costs more to decompose.
		againstRoughness = 0.5
		// On a table of some thousand rows it takes up to a minute, so the rows must ask for it.
		againstSlowness, slowFromRows = 3, 2500
		// A straight line's intervals are too narrow if it is a little wrong.
		againstALine = 0.7
		// A label says so little that a few rows can suggest a bend, and a field without a trend then makes a rare class
		// likely wherever there are no rows.
		againstABend = 0.7
		// Many lengthscales predict worse than their evidence says, since they are then held at their best values.
		againstEachLengthscale = 0.3
	)
	merit, groups := c.Score+min(c.Promise, 20), float64(len(t.inputs.groups))
	rigid := c.Covariance.Kernel.Is(model.Linear) || len(t.activeGroups(c.Covariance)) == 0
	switch line := len(c.tyings) == 1 && rigid && !c.Covariance.Kernel.Is(model.Periodic); {
	case c.Family.Response != model.TwoClasses:
		if line && groups == 1 {
			merit -= againstALine
		}
	case c.termOf(model.Linear.Is) < 0:
		merit -= 2 * againstABend
	case !line:
		merit -= againstABend
	}
	for i, term := range c.Covariance.Terms() {
		if term.Kernel.Is(model.Periodic) {
			merit -= math.Log(1 + c.cycles)
			continue
		}
		// This is halfway between all numbers of inputs being as likely, and all sets of them.
		merit -= combin.LogGeneralizedBinomial(groups, float64(len(t.activeGroups(term)))) / 2
		if c.tyings[i] != together {
			merit -= againstEachLengthscale * float64(len(t.tiedGroups(term, c.tyings[i])))
		}
		if term.Kernel.Isotropic() && !term.Kernel.Is(t.smoothKernel()) {
			merit -= againstRoughness
			if len(t.data.Y) > slowFromRows && t.data.Grid == 0 {
				merit -= againstSlowness
			}
		}
	}
	if c.rescaled {
		merit -= againstRescaling
	}
	return merit
}

// best returns the first of those with the most merit.
func (t *trial) best(candidates ...candidate) candidate {
	return slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(t.merit(a), t.merit(b)) })
}
