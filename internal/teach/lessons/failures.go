package lessons

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"gradlab/internal/num"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

var failures = Lesson{
	Name: "failures", Title: "Where samplers fail",
	Needs:   "Modes and R-hat from [lesson 4](/lessons/convergence), and nuts and its divergences from [lesson 12](/lessons/paths).",
	Teaches: "Two shapes that defeat an exact sampler, which warnings each gives, and what to do about them.",
	Before: []Part{{
		Heading: "A wide mouth and a narrow neck",
		Text: `An exact sampler is right in the long run. Nothing says how long that is, and some shapes make it longer than you can wait.

Here is the most common. Let $x_2$ be normal, with mean 0 and standard deviation 3. Given that, let $x_1$ be normal with mean 0 and the variance $\exp(x_2)$. This is a **funnel**.
You meet it whenever a model learns a variance along with the values that have it, as in [lesson 11](/lessons/theta).

At $x_2 = 6$, the standard deviation of $x_1$ is 20. At $x_2 = -6$ it is 0.05. The neck looks like nothing, but the density there is high: 2.3% of the posterior lies below −6, just as much as lies above 6.

Each **contour** in the picture joins points of equal density. Take some steps, and try to find a $δ$ that suits both the mouth and the neck.`,
		Demo: demos.FunnelSteps,
	}},
	Question: "You run nuts on the funnel with δ = 0.5, for thousands of draws. Most of its paths go well. What share of the draws lie below −6?",
	Choices:  []string{"About 2.3%, since nuts is exact", "Next to none, and nothing warns you", "Next to none, and some paths end in a divergence"},
	Answer:   2,
	Replies: []string{
		"In the very long run, yes. But the chain gets so deep very seldom, and makes up for that by staying stuck there for a very long time. A run that you can wait for sees neither.",
		"The draws do miss the neck. But a path that heads into it explodes, and nuts counts each one that does. That is a warning which a random walk cannot give.",
		"Leaps of 0.5 are too long for the neck. A path that heads into it explodes, and so the chain is turned back.",
	},
	Worked: func(seed int64) []Claim {
		long, short := playChains(demos.Funnel, "nuts", demos.LongLeap, seed), playChains(demos.Funnel, "nuts", demos.ShortLeap, seed)
		unfolded := playChains(demos.UnfoldedFunnel, "nuts", demos.LongLeap, seed)
		paths, jumps := playChains(demos.TwoPeaks, "nuts", demos.LongLeap, seed), playChains(demos.TwoPeaks, "rwm", demos.LongJump, seed)
		isDeep, isLeft := func(x viz.Point) bool { return x[1] < -6 }, func(x viz.Point) bool { return x[0] < 0 }
		lopsided := func(s viz.Scene) float64 { return max(percentOf(s.Path, isLeft), 100-percentOf(s.Path, isLeft)) }
		deep := func(s viz.Scene) float64 { return percentOf(s.Path, isDeep) }
		lowest := func(s viz.Scene) float64 {
			return slices.MinFunc(s.Path, func(p, q viz.Point) int { return cmp.Compare(p[1], q[1]) })[1]
		}
		divergences := func(s viz.Scene) float64 { return float64(len(s.Divergences)) }
		inNeck := func(s viz.Scene) float64 {
			return percentOf(s.Divergences, func(x viz.Point) bool { return x[1] < -2 })
		}
		accepted := func(s viz.Scene) float64 { return 100 * s.MeanAlpha }
		return []Claim{
			claim("With δ = 0.5, under a tenth as many draws as there should be lie below −6.", long.median(deep) < 0.23, "%s% against 2.3%, in the median of five chains", long.median(deep)),
			claim("It has divergences, and nearly all are in the neck, below −2.", long.median(divergences) >= 10 && long.median(inNeck) > 90,
				num.Count(int(long.median(divergences)))+" divergences, of which %s% are there", long.median(inNeck)),
			claim("With δ = 0.1, it gets deeper by more than 1.", short.median(lowest) < long.median(lowest)-1, "down to %s against %s", short.median(lowest), long.median(lowest)),
			claim("After reparameterisation, δ = 0.5 gives about the right share, with no divergence.", between(unfolded.median(deep), 1.3, 3.3) && unfolded.median(divergences) == 0,
				"%s% of the draws, and %s divergences", unfolded.median(deep), unfolded.median(divergences)),
			claim("On two modes, nuts stays in one, with a large ESS and no divergence.", paths.median(lopsided) == 100 && paths.median(viz.Scene.ESS) > 500 && paths.median(divergences) == 0,
				"%s% of the draws are on one side, and the ESS is %s", paths.median(lopsided), paths.median(viz.Scene.ESS)),
			claim("A random walk with δ = 20 is nearly always rejected, yet it finds both.", jumps.median(accepted) < 10 && jumps.median(lopsided) < 75,
				"it accepts %s%, and has %s% of its draws on one side", jumps.median(accepted), jumps.median(lopsided)),
		}
	},
	After: []Part{{
		Text: `A path explodes once its leaps are over twice the standard deviation across it. Each leap then crosses the valley and lands higher than the last. The red crosses show where that began, and they gather where the histogram of $x_2$ stops short.

So a divergence is more than one wasted path. It marks the edge of a place that the chain cannot enter. Shorten $δ$, and watch the edge move down. But the neck has no end, and every path now takes more leaps.`,
		Demo: demos.FunnelNeck,
	}, {
		Heading: "Change the shape, and keep the model",
		Text: `The better remedy is **reparameterisation**. Sample $x_1$ over its standard deviation, $x_1 / \exp(x_2 / 2)$, in place of $x_1$. That is normal with variance 1 whatever $x_2$ is, so the funnel is gone. To get $x_1$ back, multiply each draw by $\exp(x_2 / 2)$.

It works when the data say little about $x_1$, as here. When they pin $x_1$ down, the first way is the easier one.`,
		Demo: demos.Unfolded,
	}, {
		Heading: "A failure with no warning",
		Text: `Now take two modes, with a deep valley between them. Each is an easy Gaussian. nuts follows the gradient, which always leads back to the mode that it is in. It has no divergence and a large ESS, and it misses half of the posterior.

A random walk with very long steps is rejected nearly every time, but now and then it lands on the other mode. Press Tune in the playground and that can be lost, since tuning looks only at the acceptance rate. Such luck also runs out fast with more latent values.`,
		Demo: demos.Islands,
	}, {
		Text: `Here the exact densities show what was missed. On a real problem you have none. So treat even a few divergences as a fault, and run several chains from scattered starts. R-hat can then show a second mode, but only if some chain finds it.`,
	}},
	Exercises: [2]Exercise{{
		Task:   `Leaps explode once $δ$ is over twice the standard deviation of $x_1$. With $δ = 0.5$, below which $x_2$ does that happen in the funnel? What share of the posterior lies there?`,
		Answer: `The standard deviation is $\exp(x_2 / 2)$, which is 0.25 at $x_2$ = **−2.8**. That is 0.92 standard deviations below the mean of $x_2$, so the share is **0.18**. A short path can get a little deeper before it explodes.`,
	}, {
		Task:   `Each chain is as likely to start in one mode as in the other, and never leaves it. What is the chance that four chains all agree, so that R-hat passes? What is it for eight?`,
		Answer: `The other three must each start where the first did, so it is $1/2^3$ = **0.125**. For eight it is $1/2^7$ = **0.0078**. A mode that few starts lead to is far easier to miss.`,
	}},
	Next: "That is the course. In the playground, type a density of your own, and find out which samplers it defeats.", NextLink: "/playground?target=typed&left=nuts&right=mala",
}

// played are some of the playground's chains.
type played []viz.Scene

func playChains(target url.Values, sampler string, logDelta float64, seed int64) (chains played) {
	const count, steps = 5, "2000"
	side, query := playground.Sides[0], maps.Clone(target)
	query.Set(playground.Step.Name, steps)
	query.Set(playground.SideControls(side)[0].Name, sampler)
	query.Set(playground.SideControls(side)[1].Name, strconv.FormatFloat(logDelta, 'f', -1, 64))
	for chain := range uint64(count) {
		query.Set(playground.Seed.Name, strconv.FormatUint((count*uint64(seed-1)+chain+1)%uint64(playground.Seed.Max), 10))
		scene, err := playground.New(query, nil).Scene(side)
		if err != nil {
			panic(err) // the tests run the same targets and samplers
		}
		chains = append(chains, scene)
	}
	return chains
}

// median is the typical chain's figure. A mean would not do, since one chain in many sticks in the neck for most of its run.
func (chains played) median(figure func(viz.Scene) float64) float64 {
	var figures []float64
	for _, s := range chains {
		figures = append(figures, figure(s))
	}
	slices.Sort(figures)
	return figures[len(figures)/2]
}

func percentOf(points []viz.Point, holds func(viz.Point) bool) float64 {
	count := 0
	for _, p := range points {
		if holds(p) {
			count++
		}
	}
	return 100 * float64(count) / float64(max(1, len(points)))
}
