package lessons

import (
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/random"
	"gradlab/internal/teach/demos"
)

var oneStep = Lesson{
	Name: "step", Title: "One step of a sampler",
	Needs:   "The posterior and its draws, from [lesson 1](/lessons/model).",
	Teaches: "How the Metropolis–Hastings ratio turns guesses into draws from the posterior.",
	Before: []Part{{
		Heading: "Propose, then decide",
		Text: `Start with a single latent value: prior variance 1, measured once as 2, with the noise variance 0.25. Pretend that we cannot solve this.
All we can do is compute the prior times the likelihood at any $x$ that we choose.

That is enough. Stand at some $x$, and make a random guess nearby, the **proposal** $x'$:

$$x' = x + \sqrt{δ} η$$

Here $η$ is a fresh normal number with mean 0 and variance 1, and $δ$ is the **step size**. Now compare the two places by the **Metropolis–Hastings ratio** $r$:

$$r = \frac{π(x')}{π(x)} × \frac{q(x \mid x')}{q(x' \mid x)} \qquad α = \min(1, r)$$

The first factor asks how much more probable the proposal is. The constant that we do not know in $π$ is above and below the line, so it cancels.
In the second, $q(x' \mid x)$ is the density of proposing $x'$ from $x$. It corrects for guesses that lean one way. Ours do not, so it is 1 for now.

With probability $α$ we **accept** the proposal, and move there. Otherwise we **reject** it, and stay. To decide, pick a uniform number between 0 and 1, and accept if it is below $α$.
Move the proposal uphill and downhill. Then let the proposals lean to the right, and see the ratio make up for it.`,
		Demo: demos.Ratio,
	}, {
		Heading: "Do it again and again",
		Text: `One proposal and one decision make an **iteration**. After each, write down where you are, whether or not you moved. That list is a **chain**, and its entries are our draws.
Each depends only on the one before, which makes it a Markov chain. Samplers of this kind are called Markov chain Monte Carlo, or **MCMC**.

This one is the **random walk**, rwm for short. The share of its proposals that are accepted is its **acceptance rate**. Add iterations, and watch the draws pile up.`,
		Demo: demos.Histogram,
	}},
	Question: "Each rejection writes the old value down again. A friend finds that wasteful, and deletes the repeats. What does the histogram of the rest look like?",
	Choices:  []string{"The same as the posterior, with less waste", "Too wide", "Too narrow"},
	Answer:   1,
	Replies: []string{
		"It would be, if repeats were as likely everywhere. But the chain is rejected most at the peak, where every proposal is downhill. The repeats are how the peak gets its weight.",
		"Most repeats are at the peak. Without them, the sides count for too much.",
		"Accepted proposals do tend to be good ones. But from far out nearly any step inwards is accepted, so the chain seldom repeats there. You delete mostly from the middle.",
	},
	Worked: func(seed int64) []Claim {
		chain := demos.Measured.Walk(1.6, 4, 100_000, random.New(seed, "repeats", 0))
		all, moves := stat.Variance(chain.Draws, nil), stat.Variance(chain.Moves, nil)
		return []Claim{
			claim("With its repeats, a long chain has the posterior's variance of 0.2, to within 5%.", between(all, 0.19, 0.21), "%s", all),
			claim("Without them the variance is over 15% too large.", moves > 0.23, "%s", moves),
		}
	},
	After: []Part{{
		Text: `Think of many walkers, spread out just as the posterior is. The number who go from $x$ to $x'$ in one iteration is those who are at $x$, times the chance of that proposal, times $α$:

$$π(x) \, q(x' \mid x) \, α = \min\big(π(x) \, q(x' \mid x), \; π(x') \, q(x \mid x')\big)$$

Swap $x$ and $x'$, and the right side is the same. So as many go one way as the other, and the spread never changes. That is **detailed balance**, and the ratio is built to give it.
The argument counts everyone, and so those who stayed put too.

It holds for any $δ$. A poor step size makes a chain slow, but in the long run it is still right. Deleting the repeats is wrong however long you run.`,
		Demo: demos.Repeats,
	}, {
		Text: `The random numbers of an experiment come from its **seed**. The same seed gives the same draws again. Try another, to see that a result was not luck.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `The chain is at 1.6, and the random walk proposes 2.2. What is $α$? What would it be for the way back? Set the first picture to these values to check.`,
		Answer: `The prior falls by the factor $\exp((1.6^2 - 2.2^2)/2) = 0.32$. The likelihood rises by $\exp((0.4^2 - 0.2^2)/0.5) = 1.27$. So $α$ = **0.41**. The way back has $r = 1/0.41$, so there $α$ = **1**.`,
	}, {
		Task:   `A latent value can only be low or high, and high is three times as probable. A chain always proposes the other. What share of its draws are high? What if the repeats are deleted?`,
		Answer: `From low it always moves. From high it moves one time in three, so it stays for three iterations on average. The share is **0.75**, as it should be. Without repeats it goes low, high, low, high, and the share is **0.5**.`,
	}},
	Next: "In the playground, take single steps of the random walk with two latent values.", NextLink: "/playground?left=rwm&right=rwm&log_delta_right=0.3",
}
