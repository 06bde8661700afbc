package lessons

import (
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/random"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/tasks"
)

var writing = Lesson{
	Name: "write", Title: "Write a sampler",
	Needs:   "The ratio from [lesson 2](/lessons/step), the gradient from [lesson 6](/lessons/prior), and a little Python.",
	Teaches: "How to write Metropolis and MALA, and how to find out whether they are right.",
	Before: []Part{{
		Heading: "How to catch a wrong sampler",
		Text: `A sampler with a mistake in it still runs. Its trace can look healthy, and its chains can agree with each other, because they all have the same mistake. We need a better test.

Start thousands of walkers at exact draws from the posterior, and let each take a few steps. A right sampler moves them about, but leaves their spread as it was: the posterior is its **stationary distribution**.
A wrong one lets the spread change. No chain has to be long for that to show.

Give these walkers some steps.`,
		Demo: demos.Walkers,
	}, {
		Heading: "Write the random walk",
		Text: `Now it is your turn. A sampler here is a **script**: a few lines of Python with a function called step. That is given the present point, and $δ$. It returns a proposal, and the logarithm of the ratio $r$.
gradlab accepts or rejects, and tunes $δ$ for you.

A script moves $w$, the amount of each eigen-direction from [lesson 7](/lessons/directions). Think of it as a list of numbers that says where the chain is. The random walk is also called the **Metropolis** sampler, and it is

$$w' = w + \sqrt{δ} η \qquad \log r = \log π(w') - \log π(w)$$

Fill in the two gaps, one at a time. Whenever you pause, gradlab does the test above on what you have written, and says what it finds.`,
		Task: tasks.Metropolis,
	}},
	Question: "A friend makes the proposals lean uphill, as mala's do, but keeps the ratio that you have just written. With short steps, what are her draws like?",
	Choices:  []string{"Right, since the ratio corrects any proposal", "Too wide", "Too narrow"},
	Answer:   2,
	Replies: []string{
		"The whole ratio does, but hers has lost its factor with q. That factor is 1 only while proposals do not lean.",
		"They would be a little too wide if she never rejected. But her ratio rejects steps downhill, which are the ones that widen the spread.",
		"The proposal pulls uphill, and then the ratio pulls uphill again. The posterior is counted twice.",
	},
	Worked: func(seed int64) []Claim {
		variance := func(forgetsQ bool) float64 {
			move := demos.Move{Delta: 0.02, Langevin: true, ForgetsQ: forgetsQ}
			return stat.Variance(move.Walkers(20_000, 50, random.New(seed, "leaning", 0)), nil)
		}
		with, without := variance(false), variance(true)
		return []Claim{
			claim("With q, walkers keep the posterior's variance of 0.2, to within 5%.", between(with, 0.19, 0.21), "%s", with),
			claim("Without q, their variance falls to about half of that.", between(without, 0.09, 0.115), "%s", without),
		}
	},
	After: []Part{{
		Text: `The random walk's ratio makes the chain climb, by rejecting some of its steps downhill. A Langevin proposal climbs just as fast by itself. With both, short steps sample $π^2$ in place of $π$, and for a normal posterior that has half the variance.
The factor with $q$ undoes one of the two.`,
		Demo: demos.Leaning,
	}, {
		Heading: "Write mala",
		Text: `The proposal is normal, with the variance $δ$ in each component. Its mean is a little way uphill from where it starts:

$$w' = w + \frac{δ}{2} ∇ \log π(w) + \sqrt{δ} η$$

So the logarithm of its density is a sum of squares. We leave out the constant, which is the same both ways:

$$\log q(w' \mid w) = -\frac{1}{2δ} ∑ \Big(w' - w - \frac{δ}{2} ∇ \log π(w)\Big)^2$$

The ratio adds the way back, and takes away the way there:

$$\log r = \log π(w') - \log π(w) + \log q(w \mid w') - \log q(w' \mid w)$$

The script below is still the random walk. Fill in its first gap, and you have your friend's sampler: see what the check says. Then fill in the other two.`,
		Task: tasks.MALA,
	}, {
		Text: `The check says that no fault was found, and never that a sampler is proved right. It tries a few small models, and a small enough mistake can hide in its noise.
Nor does it say that a sampler is good. A right sampler can be very slow, and for that there is the race.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `The posterior is normal with mean 0 and variance 1, so its logarithm has the gradient $-w$. With $δ = 1$, mala proposes 1.5 from 0.5. What is $α$? What would your friend's sampler make it?`,
		Answer: `The posterior gives $(0.5^2 - 1.5^2)/2 = -1$. The way there has the mean 0.25, and the way back 0.75, so $q$ adds $(1.25^2 - 0.25^2)/2 = 0.75$. Then $α = \exp(-0.25)$ = **0.78**. Without $q$ it is $\exp(-1)$ = **0.37**.`,
	}, {
		Task:   `Another friend keeps mala's proposal on that posterior, and accepts every time. What variance does her chain settle at with $δ = 1$? And with $δ = 0.2$?`,
		Answer: `Each step is $w' = (1 - δ/2) w + \sqrt{δ} η$. A stationary variance $v$ has $v = (1 - δ/2)^2 v + δ$, so $v = 1/(1 - δ/4)$. That is **1.33**, and then **1.05**. Shorter steps make the error smaller, but only the ratio removes it.`,
	}},
	Next: "Mend a sampler that somebody else wrote. Each of the broken ones has one mistake.", NextLink: "/write?example=hasty_mala",
}
