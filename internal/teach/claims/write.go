package claims

import (
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/random"
	"gradlab/internal/teach/demos"
)

var writing = Checks{
	Worked: func(seed int64) []Claim {
		variance := func(forgetsQ bool) float64 {
			move := demos.Move{Delta: 0.02, Langevin: true, ForgetsQ: forgetsQ}
			return stat.Variance(move.Walkers(20_000, 50, random.New(seed, "leaning", 0)), nil)
		}
		with, without := variance(false), variance(true)
		return []Claim{
			claim("With q, walkers keep the posterior's variance of 0.2, to within 5%.", between(with, 0.19, 0.21), "%s", with),
			claim("Without q, their variance falls to about half of that.", between(without, 0.09, 0.115), "%s", without),
		}
	},
}
