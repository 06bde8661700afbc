package claims

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
)

var respectThePrior = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		mala, pcn, smallest := figures(runs[0], 0), figures(runs[0], 1), num.Float(slices.Min(runs[0].Model.Gamma))
		return []Claim{
			claim("mala's δ is tuned down to about the prior's variance in its narrowest direction.", between(mala.Delta/smallest, 0.1, 10), "δ = %s, and that variance is %s", mala.Delta, smallest),
			claim("mala's chains end nowhere near each other.", rhat(runs[0], 0) > 2, "R-hat is %s", rhat(runs[0], 0)),
			claim("pcn's median ESS is over five times mala's.", pcn.ESSMedian > 5*mala.ESSMedian, "%s against %s", pcn.ESSMedian, mala.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
}
