package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

var ellipt = Definition{
	Name:   "ellipt",
	Traits: Traits{Blind: true},
	Description: Description{
		Group: groupBaselines, Idea: ideaPrior, Featured: true,
		Summary: "Elliptical slice sampling: no step size, no gradient and no rejections.",
		Cost:    "one product with U and several likelihood evaluations",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return &elliptical{evaluator: ev, root: roots(ev.Gamma), candidate: ev.NewPoint(), nuW: like(ev.Gamma), nuX: make([]float64, ev.N)}
	},
}

// maxShrinks ends a slice search that rounding would keep going: by then the bracket is far below one ulp.
const maxShrinks = 100

// elliptical is the sampler of Murray, Adams and MacKay (2010): draw ν from the prior, then slice sample
// the angle on the ellipse x cos φ + ν sin φ.
type elliptical struct {
	evaluator *model.Evaluator
	root      []float64
	candidate model.Point
	// These are ν, in both coordinates.
	nuW, nuX []float64
}

func (k *elliptical) Start(w *Walker) {
	k.evaluator.Values(placement{}.place(k.evaluator, w))
	w.Report.Work = valueWork
}

func (k *elliptical) Step(w *Walker) {
	w.Noise.Normals(k.nuW)
	floats.Mul(k.nuW, k.root)
	k.evaluator.LiftOne(k.nuX, k.nuW)
	cos, sin, tries := slice(w, &k.candidate, k.nuX, k.evaluator)
	if w.Report.Accepted {
		rotate(w.W, w.W, k.nuW, cos, sin)
	}
	w.Report.Auxiliary, w.Report.Proposal = k.nuW, w.W
	w.Report.Work = Work{Products: 1, Evaluations: tries}
}

// slice moves the walker's X, D and F to a point of the ellipse through nu, and returns its angle and how many
// points it tried.
func slice(w *Walker, candidate *model.Point, nu []float64, likelihood model.Likelihood) (cos, sin float64, tries int) {
	level := w.F + math.Log(w.Noise.Uniform())
	angle := 2 * math.Pi * w.Noise.Uniform()
	low, high := angle-2*math.Pi, angle
	for tries = 1; tries <= maxShrinks; tries++ {
		sin, cos = math.Sincos(angle)
		rotate(candidate.X, w.X, nu, cos, sin)
		if f := likelihood.Evaluate(0, candidate.X, candidate.D); f >= level {
			w.X, candidate.X, w.D, candidate.D, w.F = candidate.X, w.X, candidate.D, w.D, f
			w.Report.Accepted, w.Report.Alpha = true, 1
			return cos, sin, tries
		}
		if angle < 0 {
			low = angle
		} else {
			high = angle
		}
		angle = low + (high-low)*w.Noise.Uniform()
	}
	w.Report.Accepted, w.Report.Alpha = false, 0
	return 1, 0, maxShrinks
}

func rotate(dst, x, nu []float64, cos, sin float64) {
	floats.ScaleTo(dst, cos, x)
	floats.AddScaled(dst, sin, nu)
}
