package exactness

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// wording is how a quantity is spoken of, and a drift of it each way.
type wording struct {
	name, symbol string
	up, down     driftWords
}

type driftWords struct{ direction, meaning string }

func describe(q int) wording {
	steep, gentle := driftWords{"too large", "the chain lingers where the slope is steep"}, driftWords{"too small", "the chain lingers where the slope is gentle"}
	switch q {
	case logDensity:
		return wording{"the log density", "log_density",
			driftWords{"too high", "the chain crowds round the posterior's peak"}, driftWords{"too low", "the chain strays too far from the posterior's peak"}}
	case logLikelihood:
		return wording{"the log-likelihood f", "f",
			driftWords{"too high", "the chain fits the data too closely"}, driftWords{"too low", "the chain fits the data too loosely"}}
	case priorDistance:
		return wording{"the squared distance from the prior's centre", "sum(w**2 / gamma)",
			driftWords{"too large", "the prior holds the chain too weakly"}, driftWords{"too small", "the prior holds the chain too tightly"}}
	case length:
		return wording{"the length of w", "sqrt(sum(w**2))",
			driftWords{"too large", "the chain lingers far from 0"}, driftWords{"too small", "the chain lingers near 0"}}
	case steepness:
		return wording{"the length of the gradient", "sqrt(sum(gradient**2))", steep, gentle}
	case scaledSteepness:
		return wording{"the length of the gradient on the prior's scale", "sqrt(sum(gamma * gradient**2))", steep, gentle}
	}
	w := fmt.Sprintf("w[%d]", (q-firstW)%Rank)
	switch {
	case q < firstSquare:
		return wording{w, w, driftWords{"too high", "the chain leans to one side"}, driftWords{"too low", "the chain leans to one side"}}
	case q < firstProduct:
		return wording{w, w, driftWords{"too spread out", "the chain goes too far from 0 that way"}, driftWords{"too narrowly spread", "the chain stays too near 0 that way"}}
	}
	product := fmt.Sprintf("%s * e[%d]", w, q-firstProduct)
	return wording{product, product,
		driftWords{"too high", "the chain stops short of where the data pull it"}, driftWords{"too low", "the chain goes beyond where the data pull it"}}
}

func wrongMessage(r Result, f finding) string {
	d, where := r.Drift, ""
	if delta := f.deltas[f.size]; delta != f.deltas[ownStep] {
		where = fmt.Sprintf("It shows best at delta = %s; a right sampler is right at every delta.", phrase.Number(2, delta))
	}
	return sentences(
		fmt.Sprintf("This sampler does not keep the posterior. Started from exact draws, it makes %s %s: %s.", d.Quantity, d.Direction, d.Meaning),
		fmt.Sprintf("The drift is %s standard errors, and chance explains up to %s.", phrase.Number(2, math.Abs(d.Z)), phrase.Number(2, bound)),
		where, string(r.Cause), nanNote(r.NaNShare))
}

func passedMessage(r Result) string {
	weaker := ""
	if r.Weaker {
		weaker = fmt.Sprintf("Its steps are costly, so the check was weaker than usual: a cheap sampler gets %s.", num.Count(usualReplicates))
	}
	return sentences(
		fmt.Sprintf("No fault found. On %s small simulated data sets, it was started at an exact draw, and nothing drifted beyond chance.", num.Count(r.Replicates)),
		weaker, "A slight mistake could still pass.", nanNote(r.NaNShare))
}

func immobileMessage(r Result, how string) string {
	return sentences("This sampler hardly moves, so the check cannot tell whether it is right.", how, nanNote(r.NaNShare))
}

func costlyMessage(r Result) string {
	return sentences(
		fmt.Sprintf("This sampler's steps are too costly to check: the work allowed covered %s, and at least %d are needed.", phrase.Counted(r.Replicates, "simulated data set"), fewestReplicates),
		"Try it with shorter loops.", nanNote(r.NaNShare))
}

func nanNote(share float64) string {
	const usually = " NaN (not a number), which counts as a rejection. Look for the log or sqrt of a negative number, 0/0, or steps so long that numbers overflow."
	switch {
	case share == 0:
		return ""
	case share == 1:
		return "Every ratio was" + usually
	case share < 0.01:
		return "Under 1% of its ratios were" + usually
	}
	return fmt.Sprintf("%.0f%% of its ratios were%s", min(100*share, 99), usually)
}

func sentences(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}
