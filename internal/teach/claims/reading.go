package claims

import (
	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
	"gradlab/internal/num"
)

var reading = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		fast, slow := figures(runs[0], 0), figures(runs[0], 1)
		lagTen := func(sampler int) num.Float {
			s := runs[0].Samplers[sampler]
			return num.Float(diag.Autocorrelation(s.Chains[0].Traces().F[s.BurnIn:])[10])
		}
		return []Claim{
			claim("Neither chain's 5,000 draws are worth even half that many.", max(fast.ESSMax, slow.ESSMax) < 2500, "the largest ESS is %s", max(fast.ESSMax, slow.ESSMax)),
			claim("After ten iterations mgrad has nearly forgotten f(x), and pcn has not.", lagTen(0) < 0.2 && lagTen(1) > 0.4, "autocorrelations %s and %s", lagTen(0), lagTen(1)),
			claim("mgrad's median ESS is over ten times pcn's.", fast.ESSMedian > 10*slow.ESSMedian, "%s against %s", fast.ESSMedian, slow.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
}
