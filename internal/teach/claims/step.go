package claims

import (
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/random"
	"gradlab/internal/teach/demos"
)

var oneStep = Checks{
	Worked: func(seed int64) []Claim {
		chain := demos.Measured.Walk(1.6, 4, 100_000, random.New(seed, "repeats", 0))
		all, moves := stat.Variance(chain.Draws, nil), stat.Variance(chain.Moves, nil)
		return []Claim{
			claim("With its repeats, a long chain has the posterior's variance of 0.2, to within 5%.", between(all, 0.19, 0.21), "%s", all),
			claim("Without them the variance is over 15% too large.", moves > 0.23, "%s", moves),
		}
	},
}
