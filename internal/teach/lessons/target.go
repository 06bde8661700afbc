package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/teach/demos"
)

var choosingTheTarget = Lesson{
	Name: "target", Title: "Choosing the step size",
	Needs:   "The acceptance rate from [lesson 2](/lessons/step), the ESS from [lesson 3](/lessons/reading) and burn-in from [lesson 4](/lessons/convergence).",
	Teaches: "How a sampler finds its own step size, and what it should aim for.",
	Before: []Part{{
		Heading: "Steps and rejections",
		Text: `Any step size $δ$ gives the right posterior in the end, so we are free to choose the one that gets there soonest. Here is the random walk of lesson 2 again.
Take $δ$ from one end of its range to the other, and watch the acceptance rate.`,
		Demo: demos.Stride,
	}, {
		Heading: "Aim for a rate",
		Text: `A good $δ$ depends on the units of $x$ and on the data, so no one value suits all problems. An acceptance rate has no units.
So we name the rate that we want, the **δ-target**, and let the sampler find the $δ$ that gives it. That search is called **tuning**.

The experiment is a **sweep**: the same run nine times, with targets from 10% to 90%. It uses the regression again, with mgrad and its close relative agrad-z.`,
	}},
	Question: "Which acceptance rate gives mgrad the largest ESS?",
	Choices:  []string{"As high as possible: nothing is wasted", "Around a half, or a little more", "As low as possible: the steps are longest"},
	Answer:   1,
	Replies: []string{
		"To be accepted nearly always, a proposal must be nearly where you already are. Nothing is rejected, but nothing is gained either.",
		"A chain needs steps that are long, and that are also taken.",
		"The proposals are long, but a rejected one moves you nowhere. The chain spends most of its time repeating itself.",
	},
	Experiment: []string{`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}], "chains": 4, "burn_in": 3000, "pace": 2500}`}, Sweeps: true,
	Claims: func(runs []*analysis.Analysis) (claims []Claim) {
		for _, curve := range analysis.Sweep(runs, analysis.Measures[0]) {
			best, first, last := curve.Best(), curve.Points[0], curve.Points[len(curve.Points)-1]
			ends := max(first.ESS, last.ESS)
			costly := claim("Targets of 0.1 and 0.9 both cost it at least a quarter of that.", ends < 0.75*best.ESS, "at most %s, against %s", ends, best.ESS)
			if first.Apart || last.Apart {
				costly.Caveat = "One of these has another length than the rest, so its ESS cannot be compared."
			}
			claims = append(claims,
				claim(curve.Label+" does best at a target from 0.3 to 0.7.", between(num.Float(best.Target), 0.3, 0.7), "its ESS peaks at %s", num.Float(best.Target)), costly)
		}
		return claims
	},
	After: []Part{{
		Text: `A chain travels only by the steps that it takes, so roughly

$$\text{progress} ∝ \text{acceptance rate} × \text{step}^2$$

Raising $δ$ lengthens the step and lowers the rate. At either end one factor is tiny. Between them is a broad summit, so the target need not be exact.
gradlab aims for 55% with most samplers. One that guesses blindly, like rwm, does best near 23% when there are many components.

Tuning is a simple rule. Iteration number $i$ of burn-in nudges $δ$ by how far its $α$ was from the target:

$$\text{add to } \log δ: \quad \frac{2(α - \text{target})}{i^{0.6}}$$

After burn-in $δ$ is frozen, since detailed balance holds only for a proposal that does not change.`,
		Demo: demos.Tuner,
	}},
	Exercises: [2]Exercise{{
		Task:   `The target is 0.55, and iteration 32 of burn-in has $α = 0.95$. By what factor does $δ$ change?`,
		Answer: `Since $32^{0.6} = 8$, the rule adds $2 × 0.4/8 = 0.1$ to $\log δ$. So $δ$ grows by the factor $\exp 0.1$ = **1.11**. The proposal was easier than it needed to be, so the next is bolder.`,
	}, {
		Task:   `With one component, the random walk does best when it accepts about 44%. Find that $δ$ in the first picture. The posterior's standard deviation is 0.45: how many of those is $\sqrt{δ}$?`,
		Answer: `The rate is 44% near $δ$ = **1.2**. Then $\sqrt{δ}$ is about **2.4** standard deviations. A good step is about as long as the posterior is wide, and that idea drives the next three lessons.`,
	}},
	Next: "Sweep pcn on a classification problem. Is its best rate the same as mgrad's?", NextLink: "/sweep?dataset=ripley&sampler=pcn&sampler=mgrad",
}
