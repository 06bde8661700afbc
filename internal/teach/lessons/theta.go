package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/teach/demos"
)

var learningTheta = Lesson{
	Name: "theta", Title: "Learning the lengthscale too",
	Needs:   "The lengthscale of [lesson 1](/lessons/model), and auxiliary variables from [lesson 9](/lessons/peskun).",
	Teaches: "Two ways to sample the prior's own settings along with the curve.",
	Before: []Part{{
		Heading: "Nobody told us the lengthscale",
		Text: `So far the lengthscale and the prior variance were given. They are the model's **hyperparameters**, and we write their logarithms together as $θ = (\log ℓ^2, \log σ_x^2)$.
In practice they are unknown too. So give them a prior, and Bayes' rule gives them a posterior. The data do have a view:`,
		Demo: demos.Evidence,
	}, {
		Heading: "Two schemes",
		Text: `The chain must now move both $x$ and $θ$. The plain way is to take turns: move $x$ with $θ$ fixed, then $θ$ with $x$ fixed. That is a **Gibbs scheme**.
Its step in $θ$ is a random walk with a step size $κ$ of its own.

The other way uses the auxiliary variable of agrad-z. It is a noisy gradient step from $x$: half a step size along the gradient of the log-likelihood, plus noise.

$$z = x + \frac{δ}{2} ∇ f(x) + \sqrt{δ/2} η$$

A **joint move** keeps $z$ fixed. It proposes a new $θ$, then draws a new $x$ to suit both that $θ$ and $z$, and accepts or rejects the pair.`,
	}},
	Question: "Both schemes move x with agrad-z, and both tune κ. Which gets the larger ESS in θ?",
	Choices:  []string{"The joint move, by far", "The Gibbs scheme: changing one thing at a time is accepted more easily", "Neither: x mixes well in both, so θ does too"},
	Replies: []string{
		"It lets the curve change along with θ, so θ can take long steps.",
		"Holding x fixed sounds cautious, but a whole curve fits only a narrow range of lengthscales. To be accepted at all, the Gibbs scheme must tune κ down to almost nothing.",
		"x does mix well for the θ that it has. But each new x is drawn to suit that θ, and so it votes for keeping it.",
	},
	Experiment: []string{`{"dataset": "motorcycle", "samplers": [{"name": "agrad-z-joint"}, {"name": "agrad-z-gibbs"}], "burn_in": 2000, "draws": 8000, "pace": 2500}`},
	Plots:      []string{"lengthscale", "theta-scatter"},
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
	After: []Part{{
		Text: `Noisy data leave the lengthscale in some doubt. An exact curve does not: its fastest waves give the lengthscale away. So given $x$, the Gibbs scheme can move $θ$ only a little. Then the next $x$ suits the new $θ$, and each holds the other back.

The joint move treats $z$ as a measurement of a new curve, with the noise variance $δ/2$. Its ratio judges $θ$ by how likely that measurement is, over all the curves that the prior allows.
In each direction $z$ then counts as having the variance

$$γ + \frac{δ}{2}$$

The added $δ/2$ drowns the tiny eigenvalues, which are what pinned $θ$ down. Take $δ$ towards 0, and the advantage goes.`,
		Demo: demos.Pinned,
	}},
	Exercises: [2]Exercise{{
		Task:   `In a regression the gradient of $f$ is $(y - x)/σ^2$. Take $x = 0.3$, $y = 1$, $σ^2 = 0.25$ and $δ = 0.5$. Find the mean and the variance of $z$.`,
		Answer: `The mean is $0.3 + 0.25 × 0.7/0.25$ = **1**, and the variance is $δ/2$ = **0.25**. The gradient step has carried $z$ all the way to $y$. So $z$ is no mere copy of $x$: at this $δ$ it does not depend on $x$ at all.`,
	}, {
		Task:   `Knowing $n$ latent values exactly leaves $\log σ_x^2$ a standard deviation of about $\sqrt{2/n}$. How long is a Gibbs step for $n = 200$? If the data alone leave a standard deviation of 1, about how many such steps does it take to cross that?`,
		Answer: `A step is about $\sqrt{2/200}$ = **0.1** long. Variances of steps add up, so it takes about $(1/0.1)^2$ = **100** of them. More latent values make it worse.`,
	}},
	Next: "On the stage, add site-joint, which frees θ further still.", NextLink: "/?stage&sampler=agrad-z-gibbs&sampler=agrad-z-joint&sampler=site-joint&burn_in=1000&draws=2000",
}
