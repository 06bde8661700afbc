package sampler

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/engine/model"
)

// curve's δ is a factor on its whole curve. A δ of 0 leaves the curve as it was drawn.
var curve = Definition{
	Name: "curve", Target: 0.55,
	Tuning: Tuning{StartDelta: 1},
	Traits: Traits{Shrinkage: &Curve{"v", drawnVariance}, TakesPoints: true},
	Description: Description{
		Group: groupBeyond, Idea: ideaPosterior, Featured: true,
		Summary: "Any shrinkage curve, given as points, made into an exact sampler.",
		Cost:    "two products with U",
		Credit:  "The paper's Lemma 1(a) gives the family, and the paper runs only mgrad and pcnl of it.",
	},
	New: func(ev *model.Evaluator, o Options) Transition {
		shape, o := like(ev.Gamma), o.On(ev.Model)
		for i, gamma := range ev.Gamma {
			shape[i] = shapeAt(gamma, o)
		}
		return withGradient(ev, &drawn{*newMarginal(ev.Gamma), shape})
	},
}

// shapeAt joins the points by straight lines on log–log axes, and is level beyond the ends. Without points it is mgrad's curve.
func shapeAt(gamma float64, o Options) float64 {
	points := o.Points
	if len(points) == 0 {
		return curveM.Variance(gamma, o.MarginalDelta, o)
	}
	next, _ := slices.BinarySearchFunc(points, gamma, func(p [2]float64, gamma float64) int { return cmp.Compare(p[0], gamma) })
	if next == 0 || next == len(points) {
		return points[max(0, next-1)][1]
	}
	from, to := points[next-1], points[next]
	return from[1] * math.Pow(to[1]/from[1], math.Log(gamma/from[0])/math.Log(to[0]/from[0]))
}

func capped(shape, gamma, delta float64) float64 { return min(cmp.Or(delta, 1)*shape, gamma) }

func drawnVariance(gamma, delta float64, o Options) float64 {
	return capped(shapeAt(gamma, o), gamma, delta)
}

// drawn gives each direction a proposal variance v, with 0 < v ≤ γ. With F = √(1 − v/γ) and a = v/(1 + F),
//
//	w′ = F w + a e + √v η
//	h(x, x′) = ⟨ w − F w′ − a e′/2, e′/(1 + F) ⟩
//	L = f′ − f + h(x, x′) − h(x′, x)
//
// Those are marginal's formulas, with keep = F and r = 1/(1 + F).
type drawn struct {
	marginal
	shape []float64
}

func (d *drawn) setDelta(delta float64) {
	for i, gamma := range d.gamma {
		v := capped(d.shape[i], gamma, delta)
		keep := math.Sqrt(1 - v/gamma)
		d.terms[i] = marginalTerms{a: v / (1 + keep), keep: keep, r: 1 / (1 + keep), sd: math.Sqrt(v)}
	}
}
