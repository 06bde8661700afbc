package judge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/num"
	"gradlab/internal/trace"
)

// Cost is what a score sets effective draws against.
type Cost struct {
	// Name is its name in an address. Per ends the phrase "effective draws …".
	Name, Per string
	// of is what a chain has spent, in the cost's unit.
	of    func(trace.Spent) float64
	timed bool
	// sameAs names the cost that menus list in its place, if there is one.
	sameAs string
}

func thousands(name string, count func(trace.Spent) float64) Cost {
	return Cost{Name: name, Per: "for 1,000 " + name, of: func(s trace.Spent) float64 { return count(s) / 1000 }}
}

// Seconds is the cost that results are scored by.
var Seconds = Cost{Name: "seconds", Per: "a second", of: func(s trace.Spent) float64 { return s.Seconds }, timed: true}

// Gradients counts evaluations of the likelihood, with or without its gradient, so that a sampler which takes no
// gradient is not free. It is the one count that another program can give too.
var Gradients = thousands("gradients", func(s trace.Spent) float64 { return s.Evaluations })

// Costs lists the choices. The counts of work are the same on every machine.
var Costs = []Cost{
	Seconds,
	Gradients,
	thousands("products", func(s trace.Spent) float64 { return s.Products }),
	thousands("factorisations", func(s trace.Spent) float64 { return s.Factorisations }),
	{Name: "evaluations", Per: "for 1,000 evaluations", of: Gradients.of, sameAs: Gradients.Name},
}

// Listed is the cost under the name that menus give it.
func (c Cost) Listed() Cost { return CostNamed(cmp.Or(c.sameAs, c.Name)) }

// reportable says that an outside entry can give the cost.
func (c Cost) reportable() bool { return c.timed || c.Listed().Name == Gradients.Name }

func costIndex(name string) int {
	return max(0, slices.IndexFunc(Costs, func(c Cost) bool { return c.Name == name }))
}

// CostNamed returns Seconds for a name that is not listed.
func CostNamed(name string) Cost { return Costs[costIndex(name)] }

// chanceVariance is how much the logarithm of a chain's minimum ESS varies from seed to seed. Geyer's estimate sums
// a few autocorrelation times of noisy terms, so its relative variance falls as 1/ESS. The constants are measured;
// see docs/verdicts.md.
func chanceVariance(ess float64) float64 { return 7 / (ess + 20) }

// chanceFreedom is the weight of that law, in degrees of freedom.
const chanceFreedom = 10

// timingVariance is the same for a sampler's seconds, given those of all its chains together. Chains share this
// error, so their spread does not show it. A core's speed comes and goes in spells, which only a long run averages.
func timingVariance(seconds float64) float64 { return 0.09*0.09 + min(0.004/math.Sqrt(seconds), 0.25) }

// estimate is a positive figure, with the variance of its logarithm and that variance's degrees of freedom.
type estimate struct{ value, variance, freedom float64 }

func (e estimate) defined() bool { return e.value > 0 && !math.IsInf(e.value, 0) }

// interval is central, of 95%.
func (e estimate) interval() Score {
	if !e.defined() {
		return UndefinedScore()
	}
	reach := math.Exp(distuv.StudentsT{Sigma: 1, Nu: e.freedom}.Quantile(0.975) * math.Sqrt(e.variance))
	return Score{Value: num.Float(e.value), Low: num.Float(e.value / reach), High: num.Float(e.value * reach)}
}

// over is the ratio of two independent estimates, with Welch's degrees of freedom.
func (e estimate) over(other estimate) estimate {
	variance := e.variance + other.variance
	return estimate{e.value / other.value, variance, variance * variance / (e.variance*e.variance/e.freedom + other.variance*other.variance/other.freedom)}
}

// estimate averages the chains' scores. Their spread is taken as it is seen, but never below what chance alone
// gives: a few chains can agree by luck, and one has no spread at all.
func (s Standing) estimate(cost Cost) estimate {
	count := float64(len(s.chains))
	var score, ess float64
	var logs []float64
	for _, chain := range s.chains {
		own := chain.ess / chain.spent[costIndex(cost.Name)]
		score, ess, logs = score+own/count, ess+chain.ess/count, append(logs, math.Log(own))
	}
	variance := chanceVariance(ess)
	if count > 1 {
		variance = max(variance, stat.Variance(logs, nil))
	}
	variance /= count
	if cost.timed {
		variance += timingVariance(count*float64(s.Seconds)) + s.blurVariance()
	}
	return estimate{score, variance, chanceFreedom + count - 1}
}

// ScoreBy is the minimum ESS over x and θ for each unit of a cost, with its 95% interval.
func (s Standing) ScoreBy(cost Cost) Score {
	if s.capped {
		return UndefinedScore()
	}
	return s.estimate(cost).interval()
}
