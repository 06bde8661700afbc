package claims

import (
	"gradlab/internal/analysis"
)

var peskun = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		m, u, z := figures(runs[0], 0), figures(runs[0], 1), figures(runs[0], 2)
		return []Claim{
			claim("mgrad accepts more often than either auxiliary sampler.", m.Acceptance > max(u.Acceptance, z.Acceptance), "%s, against %s and %s", m.Acceptance, u.Acceptance, z.Acceptance),
			claim("And it has the largest median ESS.", m.ESSMedian > max(u.ESSMedian, z.ESSMedian), "%s, against %s and %s", m.ESSMedian, u.ESSMedian, z.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
}
