package claims

import (
	"gradlab/internal/analysis"
	"gradlab/internal/num"
)

var choosingTheTarget = Checks{
	Claims: func(runs []*analysis.Analysis) (claims []Claim) {
		for _, curve := range analysis.Sweep(runs, analysis.Measures[0]) {
			best, first, last := curve.Best(), curve.Points[0], curve.Points[len(curve.Points)-1]
			ends := max(first.ESS, last.ESS)
			costly := claim("Targets of 0.1 and 0.9 both cost it at least a quarter of that.", ends < 0.75*best.ESS, "at most %s, against %s", ends, best.ESS)
			if first.Apart || last.Apart {
				costly.Caveat = "One of these has another length than the rest, so its ESS cannot be compared."
			}
			claims = append(claims,
				claim(curve.Label+" does best at a target from 0.3 to 0.7.", between(num.Float(best.Target), 0.3, 0.7), "its ESS peaks at %s", num.Float(best.Target)), costly)
		}
		return claims
	},
}
