package lessons

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/teach/demos"
)

var respectThePrior = Lesson{
	Name: "prior", Title: "Two ways to a better proposal",
	Needs:   "The smooth prior of [lesson 1](/lessons/model), R-hat from [lesson 4](/lessons/convergence) and tuning from [lesson 5](/lessons/target).",
	Teaches: "What a gradient adds to a proposal, and what the prior's shape adds.",
	Before: []Part{{
		Heading: "Head uphill",
		Text: `The random walk guesses blindly, and among many components nearly every blind guess is downhill. One remedy is to look at the slope first.
The **gradient**, written $∇$, lists the slope along each component. It points the steepest way up. A **Langevin** proposal moves a little that way, and then adds its noise:

$$x' = x + \frac{δ}{2} ∇ \log π(x) + \sqrt{δ} η$$

Now $η$ has a fresh normal number for each component. These proposals lean, so the ratio needs its factor with $q$. This sampler is mala.`,
	}, {
		Heading: "Or copy the prior",
		Text: `The other remedy ignores slopes. It shrinks $x$ a little towards 0, and adds a little of a new draw from the prior:

$$x' = β x + \sqrt{1 - β^2} × \text{a draw from the prior} \qquad β = \frac{2}{2 + δ}$$

The share $β$ that is kept is near 1 when $δ$ is small. This sampler is pcn.

Below are both, with just two latent values, so that $x$ is a point in a plane. The shaded patch is where the next proposal is likely to fall. The arrow is the gradient of $f$. Press Play, and try other correlations.`,
		Demo: demos.Valley,
	}},
	Question: "On a smooth curve with 133 components, mala uses the gradient of the whole posterior, and pcn uses none. Both are tuned. Which mixes better?",
	Choices:  []string{"mala", "pcn", "They are about level"},
	Answer:   1,
	Replies: []string{
		"The gradient says which way is up, but mala's noise is still the same size in every direction. It makes a smooth curve rough, which the prior all but forbids, so the steps must be tiny.",
		"Its proposals are smooth curves already, so the prior never objects to them.",
		"With a weak correlation they would be close. But neighbours on a smooth curve have a correlation of almost 1, and that harms only one of the two.",
	},
	Experiment: []string{`{"dataset": "motorcycle", "samplers": [{"name": "mala"}, {"name": "pcn"}], "chains": 2, "burn_in": 5000, "draws": 40000, "pace": 9000}`},
	Plots:      []string{"trace", "component"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		mala, pcn, smallest := figures(runs[0], 0), figures(runs[0], 1), num.Float(slices.Min(runs[0].Model.Gamma))
		return []Claim{
			claim("mala's δ is tuned down to about the prior's variance in its narrowest direction.", between(mala.Delta/smallest, 0.1, 10), "δ = %s, and that variance is %s", mala.Delta, smallest),
			claim("mala's chains end nowhere near each other.", rhat(runs[0], 0) > 2, "R-hat is %s", rhat(runs[0], 0)),
			claim("pcn's median ESS is over five times mala's.", pcn.ESSMedian > 5*mala.ESSMedian, "%s against %s", pcn.ESSMedian, mala.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	After: []Part{{
		Text: `Two neighbours with a high correlation can rise and fall together, but can hardly differ. So their prior is a long, narrow valley. Set the correlation above to 0.99 to see it.

mala's patch is round. To stay inside the valley it must be as small as the valley is narrow, and then it crawls along the length. A smooth curve has directions whose variance is millions of times smaller than that of others.

pcn's patch has the valley's own shape. If there were no data its draws would keep the prior exactly, so the prior and $q$ cancel in its ratio. Only the likelihood is left:

$$r = \exp\big(f(x') - f(x)\big)$$

Here the right shape matters more than the gradient. The best samplers use both.`,
	}},
	Exercises: [2]Exercise{{
		Task: `Two latent values each have the variance 1, and the correlation 0.98. Find the variance along the valley, of $(x_1 + x_2)/\sqrt{2}$, and across it, of $(x_1 - x_2)/\sqrt{2}$.
Variances of steps add up. About how many steps that fit across does it take to travel along?`,
		Answer: `Along it the variance is $(1 + 1 + 2 × 0.98)/2$ = **1.98**. Across it, it is $(1 + 1 - 2 × 0.98)/2$ = **0.02**. So it takes about $1.98/0.02$ = **99** steps.`,
	}, {
		Task:   `There are no data, and $x$ is one value that was drawn from a prior of variance 1. pcn has $β = 0.8$. What is the variance of $x'$, and what is the acceptance rate?`,
		Answer: `The two parts are independent, so the variance is $0.64 + 0.36$ = **1**: the prior's again. With no data $f$ is the same everywhere, so $r = 1$, and the rate is **100**%.`,
	}},
	Next: "In the playground, push the correlation towards 1, and press Tune δ.", NextLink: "/playground?left=mala&right=pcn&correlation=0.98",
}
