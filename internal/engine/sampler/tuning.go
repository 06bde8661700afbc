package sampler

import (
	"cmp"
	"math"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// Tuning has a sampler's defaults for δ and burn-in. A zero field leaves the usual one.
type Tuning struct {
	// BurnIn takes the place of the data set's.
	BurnIn int
	// StartDelta is where the tuning of a δ without units starts, and MostDelta is the largest δ that tuning allows.
	StartDelta, MostDelta float64
	// FixedDelta is the δ of a sampler that is not tuned unless a target is asked for.
	FixedDelta float64
	// DeltaCap is the δ beyond which the steps grow no longer on a model, if that can be less than MostDelta.
	DeltaCap func(*model.Model) float64
	// DeltaPower gives the units of δ as a power of those of x². Without it, δ is a variance of x.
	DeltaPower func(Options) float64
	// CoxDelta is the δ that the paper fixes on Cox processes.
	CoxDelta float64
}

// unitless is the DeltaPower of a δ that is a pure number.
func unitless(Options) float64 { return 0 }

// FirstDelta is where tuning starts: unless the sampler says, 2/√n in the units of δ.
func (t Tuning) FirstDelta(m *model.Model, o Options) float64 {
	if t.StartDelta > 0 {
		return t.StartDelta
	}
	power := 1.0
	if t.DeltaPower != nil {
		power = t.DeltaPower(o)
	}
	return 2 / math.Sqrt(float64(m.N())) * math.Pow(m.Unit, power)
}

// LargestDelta is the δ that the sampler runs at when it is given any larger one. It is infinite if there is no cap.
func (t Tuning) LargestDelta(m *model.Model) float64 {
	if t.DeltaCap != nil {
		return t.DeltaCap(m)
	}
	return cmp.Or(t.MostDelta, math.Inf(1))
}

// WarmUp returns the sampler's adapters.
func (d Definition) WarmUp(m *model.Model, target float64, o Options) []adapt.Adapter {
	if d.Adapters != nil {
		return d.Adapters(m, target, o)
	}
	return tuneDelta(adapt.StepSize{Target: target, Most: d.MostDelta})
}

// tuneDelta has no adapter when δ is fixed.
func tuneDelta(tuning adapt.StepSize) []adapt.Adapter {
	if tuning.Target == 0 {
		return nil
	}
	return []adapt.Adapter{tuning}
}
