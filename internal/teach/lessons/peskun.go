package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/teach/demos"
)

var peskun = Lesson{
	Name: "peskun", Title: "Two routes to one proposal",
	Needs:   "The ratio of [lesson 2](/lessons/step), and mgrad's curve from [lesson 8](/lessons/shrinkage).",
	Teaches: "Where mgrad's bend comes from, and what an auxiliary variable does to a ratio.",
	Before: []Part{{
		Heading: "Make up a measurement",
		Text: `Why does $m$ bend just as a regression's posterior does? Because it comes from a regression. Add some noise to the present curve:

$$u = x + \sqrt{δ/2} η$$

Such a helper, which is no part of the model, is an **auxiliary variable**. Now pretend that $u$ is a measurement of an unknown curve, with the noise variance $δ/2$. That is lesson 1's problem, so we can draw from its posterior exactly.
Push the draw along the gradient of $f$, and propose it. This sampler is agrad-u. Its twin agrad-z makes the push first, and then adds the noise.

Their ratios treat the helper as known. But we can also average over all the helpers that might have led from $x$ to $x'$. That gives a **marginal sampler**, which is mgrad.
On the left the ring is $u$, and the patch is the proposal given $u$. On the right the two stages are one.`,
		Demo: demos.Auxiliary,
	}},
	Question: "At the same δ, mgrad, agrad-u and agrad-z propose from exactly the same distribution. We try them on a classification problem. Do they accept equally often?",
	Choices:  []string{"Yes: same proposal, same acceptance rate", "No: mgrad accepts most", "No: the auxiliary samplers accept more"},
	Answer:   1,
	Replies: []string{
		"Their ratios are even the same on average. But α is the ratio with a cap at 1, and the average of a capped number is not the cap of its average.",
		"Its ratio has no noise from the helper, and such noise can only hurt.",
		"Their patch is smaller, which looks safer. But it is centred on a helper that has itself jumped, so the whole step is just as long.",
	},
	Experiment: []string{`{"dataset": "heart", "samplers": [{"name": "mgrad", "delta": 3}, {"name": "agrad-u", "delta": 3}, {"name": "agrad-z", "delta": 3}], "chains": 4, "burn_in": 1000, "draws": 8000, "pace": 1800}`},
	Plots:      []string{"acceptance", "acf"}, Per: "products",
	Claims: func(runs []*analysis.Analysis) []Claim {
		m, u, z := figures(runs[0], 0), figures(runs[0], 1), figures(runs[0], 2)
		return []Claim{
			claim("mgrad accepts more often than either auxiliary sampler.", m.Acceptance > max(u.Acceptance, z.Acceptance), "%s, against %s and %s", m.Acceptance, u.Acceptance, z.Acceptance),
			claim("And it has the largest median ESS.", m.ESSMedian > max(u.ESSMedian, z.ESSMedian), "%s, against %s and %s", m.ESSMedian, u.ESSMedian, z.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	After: []Part{{
		Text: `Take one move from $x$ to $x'$. An auxiliary sampler's ratio depends on which helper it happened to draw. It is mgrad's ratio on average, but is sometimes larger and sometimes smaller.
A smaller one lowers $α$. A larger one cannot raise $α$ above 1. So

$$\text{average of } \min(1, r) ≤ \min(1, \text{average of } r)$$`,
		Demo: demos.Cap,
	}, {
		Text: `mgrad therefore makes every move at least as often. That is **Peskun's order**, and a theorem turns it into a promise: at the same $δ$, mgrad's ESS is at least as large in the long run, for anything that you average.

The helper still has a use, as lesson 11 will show.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `For some move, an auxiliary sampler's ratio is 0.5 or 1.5, with equal chances. How often does it accept that move? How often does mgrad?`,
		Answer: `It accepts with probability $(0.5 + 1)/2$ = **0.75**. mgrad's ratio is the average of 0.5 and 1.5, so it accepts with probability **1**.`,
	}, {
		Task:   `For another move the ratio is 0.2 or 0.6. Answer the same two questions. When does the noise cost nothing?`,
		Answer: `The auxiliary sampler has **0.4**, and mgrad has **0.4** too. The noise costs something only when the ratio can fall on both sides of 1.`,
	}},
	Next: "On the stage, race all three with each δ tuned.", NextLink: "/?stage&dataset=heart&sampler=mgrad&sampler=agrad-u&sampler=agrad-z",
}
