package claims

import (
	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

var longPaths = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		score := func(run, sampler int) num.Float {
			return runs[run].Samplers[sampler].Standing().ScoreBy(judge.Products).Value
		}
		return []Claim{
			claim("On the regression, mgrad scores over one and a half times what nuts does.", score(0, 0) > 1.5*score(0, 1), "%s against %s", score(0, 0), score(0, 1)).onESSOf(runs[0].Samplers[:2]...),
			claim("On the classification, nuts scores over twice what mgrad does.", score(1, 1) > 2*score(1, 0), "%s against %s", score(1, 1), score(1, 0)).onESSOf(runs[1].Samplers[:2]...),
			claim("split-hmc beats them both, on both.", score(0, 2) > max(score(0, 0), score(0, 1)) && score(1, 2) > max(score(1, 0), score(1, 1)), "it scores %s and %s", score(0, 2), score(1, 2)),
		}
	},
}
