package claims

import (
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/teach/demos"
)

var convergence = Checks{
	Worked: func(seed int64) []Claim {
		chains := demos.After(demos.UnsignedBurnIn, demos.Unsigned(demos.UnsignedReading).Scattered(4, demos.UnsignedDelta, demos.UnsignedLength, seed))
		alone, ess, mean, together := demos.Rhat(chains[0]), demos.ESS(chains[0]), stat.Mean(chains[0], nil), demos.Rhat(chains...)
		return []Claim{
			claim("The first chain passes its own checks.", alone <= judge.ConvergedRhat && ess > 200, "R-hat is %s, and the ESS is %s", alone, ess),
			claim("Yet its mean is far from the posterior's, which is 0.", mean > 2.5, "%s", mean),
			claim("Four chains show the fault.", together > 1.5, "R-hat is %s", together),
		}
	},
	Claims: func(runs []*analysis.Analysis) []Claim {
		good, poor, acceptance := rhat(runs[0], 0), rhat(runs[0], 1), figures(runs[0], 1).Acceptance
		return []Claim{
			claim("On the regression, mgrad's four chains agree.", good <= judge.ConvergedRhat, "R-hat is %s", good),
			claim("rwm's do not, though it accepts plenty of proposals.", poor > 2 && acceptance > 0.1, "R-hat is %s, and the acceptance rate is %s", poor, acceptance),
		}
	},
}
