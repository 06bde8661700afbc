package claims

import (
	"gradlab/internal/analysis"
)

var refining = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		coarse, fine, malaCoarse, malaFine := figures(runs[0], 0), figures(runs[1], 0), figures(runs[0], 1), figures(runs[1], 1)
		return []Claim{
			claim("With 16 cells, the two median ESS are within a factor of two.", between(malaCoarse.ESSMedian/coarse.ESSMedian, 0.5, 2), "%s and %s", coarse.ESSMedian, malaCoarse.ESSMedian),
			claim("With 1,024 cells, mgrad's is still within a factor of two of that.", between(fine.ESSMedian/coarse.ESSMedian, 0.5, 2), "%s, then %s", coarse.ESSMedian, fine.ESSMedian).
				onESSOf(runs[0].Samplers[0], runs[1].Samplers[0]),
			claim("mala's falls over twentyfold.", malaCoarse.ESSMedian > 20*malaFine.ESSMedian, "%s, then %s", malaCoarse.ESSMedian, malaFine.ESSMedian).onESSOf(runs[1].Samplers[1]),
			claim("mala's δ shrinks, while mgrad's grows over twentyfold.", malaFine.Delta < malaCoarse.Delta && fine.Delta > 20*coarse.Delta,
				"from %s to %s, and from %s to %s", malaCoarse.Delta, malaFine.Delta, coarse.Delta, fine.Delta),
		}
	},
}
