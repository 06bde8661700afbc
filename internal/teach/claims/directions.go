package claims

import (
	"gradlab/internal/analysis"
)

var directions = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		prior, posterior := figures(runs[0], 0), figures(runs[0], 1)
		return []Claim{
			claim("Tuning must cut the curve that follows γ to under a fiftieth.", prior.Delta < 0.02, "it is multiplied by %s", prior.Delta),
			claim("It leaves the one that follows t about where it is.", between(posterior.Delta, 0.5, 2), "it is multiplied by %s", posterior.Delta),
			claim("That one has over five times the median ESS.", posterior.ESSMedian > 5*prior.ESSMedian, "%s against %s", posterior.ESSMedian, prior.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
}
