package lessons

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/teach/demos"
)

var shrinkage = Lesson{
	Name: "shrinkage", Title: "When the data say more",
	Needs:   "Eigenvalues and shrinkage curves, from [lesson 7](/lessons/directions).",
	Teaches: "The shrinkage curves of mgrad and pcnl, and how each responds to the noise.",
	Before: []Part{{
		Heading: "Two curves with one dial each",
		Text: `In the last lesson you knew $t$, because it was a regression. In general you do not, so a sampler must bring a family of curves, and let tuning pick one by its $δ$.

pcnl is pcn with a push along the gradient. Its curve $p$ is a straight line. mgrad is from **the paper** that gradlab is built around, by Titsias and Papaspiliopoulos. Its curve is $m$:

$$p = (1 - β^2) \, γ \qquad m = \frac{δ (δ + 4γ) \, γ}{(δ + 2γ)^2}$$

As before, $β = 2/(2 + δ)$. Both use the same gradient, and an iteration costs both the same. Move $δ$, and try to lay each curve on the grey one.`,
		Demo: demos.Shrinkage,
	}},
	Question: "mgrad has a larger ESS than pcnl on the regression. Now the noise variance falls from 1 to 0.01, so the data say much more. What happens to that lead?",
	Choices:  []string{"It grows", "It stays the same", "It shrinks: an easier problem suits both"},
	Replies: []string{
		"mgrad hardly notices the change, and pcnl slows down.",
		"Both do tune δ down a hundredfold. But in mgrad that shortens only the steps that need it, and in pcnl it shortens all of them.",
		"It is easier to learn the curve, but harder to sample it. The posterior is now far less like the prior, and the prior is the only shape that pcnl knows.",
	},
	Experiment: []string{
		`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "pcnl"}], "chains": 4, "pace": 4000}`,
		`{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "pcnl"}], "chains": 4, "pace": 9000}`,
	},
	Plots: []string{"shrinkage"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		noisy, sharp := figures(runs[0], 0), figures(runs[1], 0)
		before, after := noisy.ESSMedian/figures(runs[0], 1).ESSMedian, sharp.ESSMedian/figures(runs[1], 1).ESSMedian
		fall := figures(runs[0], 1).Delta / figures(runs[1], 1).Delta
		return []Claim{
			claim("mgrad's δ settles near the noise variance, at both levels.", between(noisy.Delta, 0.7, 1.8) && between(sharp.Delta, 0.007, 0.018), "%s and %s", noisy.Delta, sharp.Delta),
			claim("Its median ESS changes by under 30%.", between(sharp.ESSMedian/noisy.ESSMedian, 0.7, 1.3), "%s, then %s", noisy.ESSMedian, sharp.ESSMedian),
			claim("pcnl's δ falls about a hundredfold, in every direction alike.", between(fall, 50, 200), "by a factor of %s", fall),
			claim("So mgrad's lead in median ESS grows.", after > before, "from %s times to %s times", before, after).
				onESSOf(slices.Concat(runs[0].Samplers, runs[1].Samplers)...),
		}
	},
	After: []Part{{
		Text: `$m$ follows $γ$ while that is small, and levels off at $δ$. That is the shape of $t$, with $δ$ in the place of $σ^2$. At $δ = σ^2$ it is between 1 and 1.125 times $t$ for every $γ$.
When the noise falls, the bend in $t$ slides down to the left, and tuning slides the bend in $m$ after it.

$p$ has no bend. To fit the largest $γ$ the whole line must drop. The directions that suffer are those that the data say least about: they have as far to go as ever, in ever shorter steps.`,
		Demo: demos.FallingNoise,
	}},
	Exercises: [2]Exercise{{
		Task:   `Take $δ = σ^2 = 1$. Find $m/t$ at $γ = 1$.`,
		Answer: `Here $m = 5/9$ and $t = 1/2$, so $m/t$ = **1.11**. Even at the bend, the step's variance is within an eighth of the posterior's.`,
	}, {
		Task:   `The noise variance is 1, and the largest $γ$ is 100. pcnl's line is set so that $p = t$ there. How many times too small is $p$ at $γ = 0.01$?`,
		Answer: `At the top, $t = 100/101$, so the line is $p = γ/101$. At $γ = 0.01$ that gives $0.01/101$, while $t = 0.01/1.01$. It is **100** times too small, so that direction needs about a hundred times the iterations.`,
	}},
	Next: "Turn mgrad into pcnl by degrees, with a sweep of precond.", NextLink: "/sweep?over=p&dataset=regression-1&sampler=precond",
}
