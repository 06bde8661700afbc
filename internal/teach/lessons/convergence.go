package lessons

import (
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/teach/demos"
)

var convergence = Lesson{
	Name: "convergence", Title: "Where a chain starts",
	Needs:   "Traces and the ESS, from [lesson 3](/lessons/reading).",
	Teaches: "What burn-in is for, how R-hat compares chains, and what such checks can prove.",
	Before: []Part{{
		Heading: "Forget the start",
		Text: `A chain must start somewhere, and we do not yet know where the posterior is. Its first draws say more about our guess than about the data. So we throw them away, as **burn-in**.
Once its start no longer shows, a chain has **converged**.

To check, run several chains from starts that lie far apart. If they have converged they agree, and **R-hat** measures how well:

$$\text{R-hat} ≈ \sqrt{1 + \frac{\text{variance between the chains' means}}{\text{variance within a chain}}}$$

It is 1 when they agree, and gradlab wants at most 1.05. Each chain is first cut into two halves that count as two chains, so a drift shows, and even one chain has an R-hat.
Lengthen the burn-in until R-hat settles.`,
		Demo: demos.Starts,
	}, {
		Heading: "A new problem",
		Text: `An instrument measures the size of $x$, but not its sign. It reads 3. You run one random walk, and throw away its burn-in.
Its trace is a thick, level band. Its ESS is in the hundreds, and its two halves agree.`,
	}},
	Question: "You run three more chains in the same way, from scattered starts. What is the R-hat of all four?",
	Choices:  []string{"Far above 1.05", "About 1: the first chain passed every check", "A little over 1.05, until the burn-in is made longer"},
	Replies: []string{
		"Some chains settle near 3 and some near −3, and each looks perfect by itself.",
		"Its checks compared the chain with itself. They show that it has explored the place where it is, and cannot show that there is no other.",
		"A longer burn-in helps a chain that is still on its way. These have arrived, at different places, and waiting a little longer will not move them.",
	},
	Experiment: []string{`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}, {"name": "rwm"}], "chains": 4, "start": "prior", "burn_in": 2000, "pace": 2000}`},
	Plots:      []string{"component"},
	Worked: func(seed int64) []Claim {
		chains := demos.After(demos.UnsignedBurnIn, demos.Unsigned(demos.UnsignedReading).Scattered(4, demos.UnsignedDelta, demos.UnsignedLength, seed))
		alone, ess, mean, together := demos.Rhat(chains[0]), demos.ESS(chains[0]), stat.Mean(chains[0], nil), demos.Rhat(chains...)
		return []Claim{
			claim("The first chain passes its own checks.", alone <= judge.ConvergedRhat && ess > 200, "R-hat is %s, and the ESS is %s", alone, ess),
			claim("Yet its mean is far from the posterior's, which is 0.", mean > 2.5, "%s", mean),
			claim("Four chains show the fault.", together > 1.5, "R-hat is %s", together),
		}
	},
	Claims: func(runs []*analysis.Analysis) []Claim {
		good, poor, acceptance := rhat(runs[0], 0), rhat(runs[0], 1), figures(runs[0], 1).Acceptance
		return []Claim{
			claim("On the regression, mgrad's four chains agree.", good <= judge.ConvergedRhat, "R-hat is %s", good),
			claim("rwm's do not, though it accepts plenty of proposals.", poor > 2 && acceptance > 0.1, "R-hat is %s, and the acceptance rate is %s", poor, acceptance),
		}
	},
	After: []Part{{
		Text: `This posterior has two peaks, or **modes**, with a deep valley between them. In the very long run a chain would cross it, but not in any run that you can wait for.
Go down to one chain, and see how healthy it looks. Then lower the reading until the valley can be crossed.`,
		Demo: demos.TwoModes,
	}, {
		Text: `So a check can prove a chain wrong, but never right. If all four had started on one side, R-hat would have passed. That is why we scatter the starts, by drawing them from the prior.`,
	}, {
		Heading: "Reading a ranking", HasExperiment: true,
		Text: `The experiment below shows the other common fault, on the regression of the last lesson. It has one mode, but rwm's steps are so short that each chain stays near its start.

Its table is gradlab's **ranking**. A sampler's **score** is its smallest ESS for each second of computing, and the bar around it is a **95% interval**, which shows how far it may be off. The **bulk ESS** and **tail ESS** pool the chains,
for the middle of the posterior and for its edges. A sampler is **reliable** if R-hat is at most 1.05 and each ESS is at least 100. Only then does it get a place.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `The variance within each half of a chain is 1, and the means of the halves have the variance 0.21. What is R-hat? Does it pass?`,
		Answer: `It is $\sqrt{1 + 0.21}$ = **1.1**, which fails. R-hat stays close to 1 even when the means differ by nearly half a standard deviation, so its limit has to be tight.`,
	}, {
		Task:   `A chain's first 100 draws average 6.6. The other 1,900 average 1.6, which is right. How far off is the mean with no burn-in? How many draws in all would bring that down to 0.01?`,
		Answer: `The first 100 add $100 × 5 = 500$ too much to the sum, so the mean is off by $500/2000$ = **0.25**. It would take **50,000** draws to bring that down to 0.01. Throwing 100 away is far cheaper.`,
	}},
	Next: "On the stage, start paused and step through the burn-in of four chains.", NextLink: "/?stage&sampler=mgrad&sampler=pcn&sampler=rwm&chains=4&paused=on",
}
