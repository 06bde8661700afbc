package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/teach/demos"
)

var refining = Lesson{
	Name: "grid", Title: "Refining the grid",
	Needs:   "mala from [lesson 6](/lessons/prior), and mgrad's curve from [lesson 8](/lessons/shrinkage).",
	Teaches: "What happens to a sampler when the same data are given more latent values.",
	Before: []Part{{
		Heading: "Counting in cells",
		Text: `Trees grow thickly in some parts of a wood, and thinly in others. To map that, lay a **grid** of cells over it, and count the trees in each.
Give each cell a latent value, and let its expected count be in proportion to its area times $\exp x_i$. This latent Gaussian model is a **Cox process**.

The grid is our choice, and no part of the wood. A finer one gives a sharper map, but $x$ has more components. Here are some trees along a road. Add cells, and watch the eigenvalues.`,
		Demo: demos.Cells,
	}},
	Question: "The trees of one wood are counted in 16 cells, and then in 1,024. What happens to the ESS of mgrad, and of mala?",
	Choices:  []string{"Both fall steeply", "Both stay about the same", "Only mgrad's falls steeply", "Only mala's falls steeply"},
	Answer:   3,
	Replies: []string{
		"More components usually do mean more ways for a proposal to go wrong. But the data hardly see the new directions, and mgrad draws those almost as the prior would, which is no reason to reject.",
		"The data are the same, but the prior is not. It has gained directions that are far narrower than any before, and mala's round step must fit the narrowest.",
		"It is the other way about. mgrad's steps differ from one direction to the next, so new directions need not slow the old ones. mala has one step for all.",
		"On the coarse grid the two are level. On the fine one mala is lost, and mgrad has hardly noticed.",
	},
	Experiment: []string{
		`{"dataset": "cox-32", "grid": 4, "samplers": [{"name": "mgrad"}, {"name": "mala"}], "chains": 2, "pace": 1500}`,
		`{"dataset": "cox-32", "samplers": [{"name": "mgrad"}, {"name": "mala"}], "chains": 2, "pace": 1500}`,
	},
	Plots: []string{"fit", "shrinkage"},
	Claims: func(runs []*analysis.Analysis) []Claim {
		coarse, fine, malaCoarse, malaFine := figures(runs[0], 0), figures(runs[1], 0), figures(runs[0], 1), figures(runs[1], 1)
		return []Claim{
			claim("With 16 cells, the two median ESS are within a factor of two.", between(malaCoarse.ESSMedian/coarse.ESSMedian, 0.5, 2), "%s and %s", coarse.ESSMedian, malaCoarse.ESSMedian),
			claim("With 1,024 cells, mgrad's is still within a factor of two of that.", between(fine.ESSMedian/coarse.ESSMedian, 0.5, 2), "%s, then %s", coarse.ESSMedian, fine.ESSMedian).
				onESSOf(runs[0].Samplers[0], runs[1].Samplers[0]),
			claim("mala's falls over twentyfold.", malaCoarse.ESSMedian > 20*malaFine.ESSMedian, "%s, then %s", malaCoarse.ESSMedian, malaFine.ESSMedian).onESSOf(runs[1].Samplers[1]),
			claim("mala's δ shrinks, while mgrad's grows over twentyfold.", malaFine.Delta < malaCoarse.Delta && fine.Delta > 20*coarse.Delta,
				"from %s to %s, and from %s to %s", malaCoarse.Delta, malaFine.Delta, coarse.Delta, fine.Delta),
		}
	},
	After: []Part{{
		Text: `A finer grid adds fast waves with tiny eigenvalues. The few slow waves that the data do see are the same as before.

mala's one step must fit the smallest eigenvalue, which shrinks as the cells do. So it crawls along the slow waves. rwm fares even worse.

For mgrad a new direction has a $γ$ far below $δ$, so $m$ is about $γ$, and the proposal there is a fresh draw from the prior. That is right, and costs no rejections.

Why does its $δ$ grow? It plays the part of the noise variance. For counts that is about 1 over the likelihood's **curvature**, which says how sharply $f$ bends, and which here is a cell's expected count.
Smaller cells have smaller counts, so each is a noisier measurement. An iteration costs more on the fine grid, but mgrad needs no more of them.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `On a grid of 16 × 16 cells, mgrad tunes itself to $δ = 0.31$. Predict its $δ$ on 32 × 32 cells, and check it in the experiment's ranking.`,
		Answer: `Each cell has a quarter of the area, and so a quarter of the expected count. So $δ$ should grow about fourfold, to 1.2. In fact it goes from **0.31** to about **1.35**, which is close.`,
	}, {
		Task:   `With $n$ independent components of variance 1, the random walk needs $δ = 5.7/n$ to keep its acceptance rate. What is $δ$ for 400 components? How many times as many iterations as for 100 does the same ESS take?`,
		Answer: `It needs $δ = 5.7/400$ = **0.014**. Variances of steps add up, so a quarter of the step size takes **4** times the iterations. Each of those costs more, too.`,
	}},
	Next: "Sweep the grid, with pcn and rwm as well. Which of them keeps its ESS?", NextLink: "/sweep?over=grid&dataset=cox-32&sampler=mgrad&sampler=mala&sampler=pcn&sampler=rwm&measure=median",
}
