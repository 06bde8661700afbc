package claims

import (
	"slices"

	"gradlab/internal/analysis"
)

var shrinkage = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		noisy, sharp := figures(runs[0], 0), figures(runs[1], 0)
		before, after := noisy.ESSMedian/figures(runs[0], 1).ESSMedian, sharp.ESSMedian/figures(runs[1], 1).ESSMedian
		fall := figures(runs[0], 1).Delta / figures(runs[1], 1).Delta
		return []Claim{
			claim("mgrad's δ settles near the noise variance, at both levels.", between(noisy.Delta, 0.7, 1.8) && between(sharp.Delta, 0.007, 0.018), "%s and %s", noisy.Delta, sharp.Delta),
			claim("Its median ESS changes by under 30%.", between(sharp.ESSMedian/noisy.ESSMedian, 0.7, 1.3), "%s, then %s", noisy.ESSMedian, sharp.ESSMedian),
			claim("pcnl's δ falls about a hundredfold, in every direction alike.", between(fall, 50, 200), "by a factor of %s", fall),
			claim("So mgrad's lead in median ESS grows.", after > before, "from %s times to %s times", before, after).
				onESSOf(slices.Concat(runs[0].Samplers, runs[1].Samplers)...),
		}
	},
}
