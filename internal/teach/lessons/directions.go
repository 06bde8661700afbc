package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/teach/demos"
)

var directions = Lesson{
	Name: "directions", Title: "A curve, one direction at a time",
	Needs:   "The valley of [lesson 6](/lessons/prior), and the posterior's variance from [lesson 1](/lessons/model).",
	Teaches: "How a prior splits into independent directions, and how to draw a sampler of your own.",
	Before: []Part{{
		Heading: "Along and across",
		Text: `The valley had two natural directions, along and across, and the prior's moves along them are independent. A prior on $n$ values has $n$ such directions, its **eigen-directions**.
Each is a fixed shape, and any curve is a sum of these shapes. The prior's variance along one is its **eigenvalue** $γ$.

Go through those of a small curve with 24 places. Slow waves have a large $γ$. Fast ones have next to none, and that is what makes the prior's draws smooth.`,
		Demo: demos.Direction,
	}, {
		Heading: "Many small problems",
		Text: `Let $w$ list how much of each shape a curve has, and let the table $U$ hold the shapes. Then $x = U w$. This **product with U** is the costly part of most iterations, so we often count work in products.

In a regression that is measured at every place, each direction is lesson 1's problem with one latent value. Its prior variance is $γ$, and the data leave the variance

$$t = \frac{γ σ^2}{γ + σ^2}$$

So a sampler can give each direction a step of its own, with some variance $v$. A plot of $v$ against $γ$ is its **shrinkage curve**. gradlab can make an exact sampler of any such curve that stays at or below $γ$.
It uses the gradient too. We race two curves, and tuning may raise or lower each as a whole.`,
	}},
	Question: "One sampler's steps are in proportion to the prior's variance γ. The other's are in proportion to the posterior's, t. Which has the larger ESS?",
	Choices:  []string{"The one that follows γ", "Neither: tuning makes up for the difference", "The one that follows t"},
	Answer:   2,
	Replies: []string{
		"That shape beat mala's, and with no data it would be perfect. But the data have made the widest directions narrow. To fit those, all the steps must shrink together.",
		"Tuning has only one dial. It can make every step longer or shorter, but it cannot lengthen one and shorten another.",
		"Each step is then about as long as the posterior is wide, in every direction at once.",
	},
	Experiment: []string{`{"dataset": "regression-1", "chains": 2, "burn_in": 3000, "pace": 2000, "samplers": [
		{"name": "curve", "label": "like-prior", "target": 0.55, "points": [[1e-12, 1e-12], [1000, 1000]]},
		{"name": "curve", "label": "like-posterior", "target": 0.55, "points": [[1e-12, 1e-12], [0.1, 0.091], [1, 0.5], [10, 0.91], [1000, 1]]}]}`},
	Plots: []string{"shrinkage", "acf"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		prior, posterior := figures(runs[0], 0), figures(runs[0], 1)
		return []Claim{
			claim("Tuning must cut the curve that follows γ to under a fiftieth.", prior.Delta < 0.02, "it is multiplied by %s", prior.Delta),
			claim("It leaves the one that follows t about where it is.", between(posterior.Delta, 0.5, 2), "it is multiplied by %s", posterior.Delta),
			claim("That one has over five times the median ESS.", posterior.ESSMedian > 5*prior.ESSMedian, "%s against %s", posterior.ESSMedian, prior.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	After: []Part{{
		Text: `A proposal is accepted or rejected as a whole. So one direction whose step is too long spoils it for all, and any whose step is too short is left behind.

Look at the shape of $t$. Where $γ$ is well below $σ^2$, the data can hardly see the direction, and $t$ is about $γ$. Where $γ$ is well above, the data decide, and $t$ levels off at $σ^2$. A straight line cannot follow that bend.`,
	}, {
		Heading: "Draw your own",
		Text:    `These points are a sampler, and a poor one. Drag them. After each move it runs on the small curve, just as you drew it, with no tuning.`,
		Demo:    demos.OwnCurve,
	}},
	Exercises: [2]Exercise{{
		Task:   `The noise variance is 0.1. Find $t$ for a direction with $γ = 10$, and for one with $γ = 0.001$. Which have the data changed?`,
		Answer: `The first has $t = 1/10.1$ = **0.099**, a hundredth of its $γ$. The second has $t = 0.0001/0.101$ = **0.00099**, almost the same as its $γ$. The data have changed only the wide one.`,
	}, {
		Task:   `In the last picture, put every point on the dashed line, so that $v = γ$. What is the acceptance rate? Then find a curve whose smallest ESS is over 400.`,
		Answer: `The rate is **0**%. Each proposal forgets the present curve, and a new one almost never fits 24 measurements. Put the points on the grey curve instead. About **73**% are then accepted, and every direction has an ESS over **400**.`,
	}},
	Next: "Take the challenge: draw a curve for real data, and see whether it beats mgrad.", NextLink: "/challenge",
}
