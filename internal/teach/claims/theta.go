package claims

import (
	"gradlab/internal/analysis"
)

var learningTheta = Checks{
	Claims: func(runs []*analysis.Analysis) []Claim {
		joint, gibbs := runs[0].Samplers[0], runs[0].Samplers[1]
		ours, theirs := joint.Theta(), gibbs.Theta()
		ourKappa, theirKappa := joint.Standing().Statistics["kappa"], gibbs.Standing().Statistics["kappa"]
		return []Claim{
			claim("The joint move's step size in θ is over three times as large.", ourKappa > 3*theirKappa, "κ = %s against %s", ourKappa, theirKappa),
			claim("Its ESS is over three times as large, in both hyperparameters.", ours[0].ESS > 3*theirs[0].ESS && ours[1].ESS > 3*theirs[1].ESS,
				"%s and %s, against %s and %s", ours[0].ESS, ours[1].ESS, theirs[0].ESS, theirs[1].ESS).onESSOf(joint, gibbs),
		}
	},
}
