package lessons

import (
	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
	"gradlab/internal/num"
	"gradlab/internal/teach/demos"
)

var reading = Lesson{
	Name: "reading", Title: "What is a draw worth?",
	Needs:   "Chains and their step size, from [lesson 2](/lessons/step).",
	Teaches: "How to read a trace, an autocorrelation and an effective sample size.",
	Before: []Part{{
		Heading: "A chain remembers",
		Text: `Each draw starts from the last one, so neighbours are alike. You can see that in the **trace**, which plots the draws in their order.
A chain that forgets its past quickly is said to **mix** well.

To put a number on it, pair each draw with the one $k$ iterations later. That gap is the **lag**, and the correlation of the pairs is the **autocorrelation** $ρ_k$.
Make the steps longer, and watch both pictures change.`,
		Demo: demos.Memory,
	}, {
		Heading: "Count what is new",
		Text: `Draws that are alike tell you less than independent ones. The **effective sample size**, or **ESS**, is the number of independent draws that would estimate the mean as well as your $N$ do.
The area under the autocorrelation is what divides them:

$$\text{ESS} = \frac{N}{1 + 2(ρ_1 + ρ_2 + ⋯)}$$

Now for a real problem: a regression with 1,001 latent values. Each $x_i$ is a **component** of $x$, with its own trace and its own ESS. Two samplers take it on, mgrad and pcn.
Both propose and then accept or reject, as in the last lesson. They differ only in how they propose, which we come to later.`,
	}},
	Question: "The two samplers each make 5,000 draws from the same posterior. How many independent draws are those worth?",
	Choices:  []string{"5,000 each: a draw is a draw", "Fewer, and about the same for both", "Fewer, and one may have over ten times the other's"},
	Answer:   2,
	Replies: []string{
		"Each draw does come from the posterior. But many are repeats, and the rest lie near the one before, so they say much the same thing.",
		"The posterior decides where the draws end up, but the proposal decides how fast they get around. Two right samplers can differ enormously in that.",
		"Both are right in the long run, but one needs a far longer run.",
	},
	Experiment: []string{`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "burn_in": 5000, "pace": 2000}`},
	Plots:      []string{"component", "acf"}, BeforeRankings: true,
	Claims: func(runs []*analysis.Analysis) []Claim {
		fast, slow := figures(runs[0], 0), figures(runs[0], 1)
		lagTen := func(sampler int) num.Float {
			s := runs[0].Samplers[sampler]
			return num.Float(diag.Autocorrelation(s.Chains[0].Traces().F[s.BurnIn:])[10])
		}
		return []Claim{
			claim("Neither chain's 5,000 draws are worth even half that many.", max(fast.ESSMax, slow.ESSMax) < 2500, "the largest ESS is %s", max(fast.ESSMax, slow.ESSMax)),
			claim("After ten iterations mgrad has nearly forgotten f(x), and pcn has not.", lagTen(0) < 0.2 && lagTen(1) > 0.4, "autocorrelations %s and %s", lagTen(0), lagTen(1)),
			claim("mgrad's median ESS is over ten times pcn's.", fast.ESSMedian > 10*slow.ESSMedian, "%s against %s", fast.ESSMedian, slow.ESSMedian).
				onESSOf(runs[0].Samplers...),
		}
	},
	After: []Part{{
		Text: `The first plot follows one component. Both samplers cover the same range, but mgrad crosses it every few iterations, while pcn creeps. The shaded start is thrown away, and the next lesson says why.
The second plot is the autocorrelation of the log-likelihood $f(x)$, one number that sums up a whole curve.

The ESS tells you how far to trust an average of the draws. That average misses the true posterior mean by about the **Monte Carlo error**:

$$\text{Monte Carlo error} = \frac{\text{posterior standard deviation}}{\sqrt{\text{ESS}}}$$

So an ESS of 100 gives the mean to a tenth of a standard deviation. gradlab judges a sampler by its smallest ESS over all components, because one that is stuck anywhere is stuck.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `A chain has $ρ_k = 0.9^k$. What is the ESS of 5,000 draws?`,
		Answer: `The sum $0.9 + 0.9^2 + ⋯$ is $0.9/(1 - 0.9) = 9$. So the ESS is $5000/(1 + 18)$ = **263**.`,
	}, {
		Task:   `A posterior has the standard deviation 2, and you want its mean with a Monte Carlo error of 0.1. Your ESS is one in 20 of your draws. How many draws do you need?`,
		Answer: `You need an ESS of $(2/0.1)^2$ = **400**, and so **8,000** draws. Half the error would take four times as many.`,
	}},
	Next: "On the stage, add more samplers, and guess each one's ESS from its trace.", NextLink: "/?stage&dataset=regression-1&sampler=mgrad&sampler=pcn&sampler=ellipt",
}
