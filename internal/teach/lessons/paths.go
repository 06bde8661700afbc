package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/teach/demos"
)

var longPaths = Lesson{
	Name: "paths", Title: "One gradient, or many?",
	Needs:   "Gradients from [lesson 6](/lessons/prior), products from [lesson 7](/lessons/directions) and curvature from [lesson 10](/lessons/grid).",
	Teaches: "How nuts and split-hmc follow a long path, and when that pays.",
	Before: []Part{{
		Heading: "Keep going",
		Text: `Every sampler so far takes one step, and then picks a new direction at random. Such steps partly undo each other: it takes a hundred to get ten times as far as one.

**Hamiltonian Monte Carlo** keeps going. Turn the posterior upside down into a bowl, put a ball at $x$, and flick it with a random **momentum**. Follow the ball in short **leaps** of size $δ$, each with a new gradient.
The end of that path is the proposal. It can be far away and still be accepted, since the ratio depends only on the error that the leaps have made. A path whose error explodes is a **divergence**, and a warning.

nuts lengthens its path until the ball turns back, and then picks a point on it. split-hmc first fits a Gaussian at the posterior's mode. In that bowl the ball goes round an ellipse, which it follows exactly. Its leaps only correct for the difference.`,
		Demo: demos.Leaps,
	}, {
		Heading: "Count the cost",
		Text: `Each gradient costs two products with U. mgrad needs one gradient for a draw, and nuts needs 7, 15 or more. So we score by the ESS for each 1,000 products, burn-in included.
There are two problems: a regression, and a classification whose classes are well apart in some places and mixed in others.`,
	}},
	Question: "For the same number of products, which gets the larger ESS, nuts or mgrad?",
	Choices:  []string{"nuts, on both problems", "mgrad, on both", "nuts on the regression, and mgrad on the classification", "mgrad on the regression, and nuts on the classification"},
	Answer:   3,
	Replies: []string{
		"For each draw it does. But on the regression mgrad's single step already fits the posterior in every direction, so a long path buys little and costs a lot.",
		"mgrad has one δ, which stands for the same noise at every place. In this classification the data pin some places down and leave others loose, so no δ suits them all.",
		"It is the other way about. A regression with the same noise everywhere is just what mgrad's curve assumes.",
		"One step wins where it already has the right shape. A path wins where it does not.",
	},
	Experiment: []string{
		`{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "nuts"}, {"name": "split-hmc"}], "chains": 2, "burn_in": 1000, "draws": 3000, "pace": 900}`,
		`{"dataset": "ripley", "samplers": [{"name": "mgrad", "draws": 30000}, {"name": "nuts"}, {"name": "split-hmc"}], "chains": 2, "burn_in": 1000, "draws": 3000, "pace": 7000}`,
	},
	Plots: []string{"acf"}, Per: "products",
	Claims: func(runs []*analysis.Analysis) []Claim {
		score := func(run, sampler int) num.Float {
			return runs[run].Samplers[sampler].Standing().ScoreBy(judge.Products).Value
		}
		return []Claim{
			claim("On the regression, mgrad scores over one and a half times what nuts does.", score(0, 0) > 1.5*score(0, 1), "%s against %s", score(0, 0), score(0, 1)).onESSOf(runs[0].Samplers[:2]...),
			claim("On the classification, nuts scores over twice what mgrad does.", score(1, 1) > 2*score(1, 0), "%s against %s", score(1, 1), score(1, 0)).onESSOf(runs[1].Samplers[:2]...),
			claim("split-hmc beats them both, on both.", score(0, 2) > max(score(0, 0), score(0, 1)) && score(1, 2) > max(score(1, 0), score(1, 1)), "it scores %s and %s", score(0, 2), score(1, 2)),
		}
	},
	After: []Part{{
		Text: `The paper's samplers win against nuts when the likelihood's curvature is about the same at every place. Then one cheap step has the right size in every direction, and there is only one number to tune.
They lose when the curvature is uneven. nuts copes with that by taking many short leaps.

split-hmc has the best of both here, because its Gaussian knows the curvature at each place. That has a price. It must find the mode first, and if the posterior is far from any Gaussian it needs many leaps, and nuts can beat it.

One caution about these scores. A path tends to end on the other side of the mean, so for the mean its draws can be worth more than independent ones. gradlab's score never counts more than the draws, which is a little unkind to both.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `nuts takes 15 leaps for each draw, and its draws are as good as independent. mgrad's ESS is one in five of its draws. Leaving out burn-in, what is each one's ESS for 1,000 products?`,
		Answer: `A draw of nuts costs 30 products, so it scores $1000/30$ = **33**. mgrad makes 500 draws, and scores $500/5$ = **100**. nuts would win only if mgrad's ESS fell below one in 15.`,
	}, {
		Task:   `In a Gaussian bowl of variance 1, a ball that starts at $x$ with the momentum $η$ ends at $x \cos(\text{angle}) + η \sin(\text{angle})$. What is the correlation of its start and end after a quarter turn? After a half turn?`,
		Answer: `It is the cosine of the angle. A quarter turn gives **0**: an independent draw, which is what split-hmc makes on a regression. A half turn gives **−1**. The chain would then only flip between $x$ and $-x$, so a path can be too long.`,
	}},
	Next: "Bring a table of your own, and let the samplers race on it.", NextLink: "/data",
}
