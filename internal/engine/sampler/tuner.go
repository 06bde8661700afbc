package sampler

import "math"

// Tuned step sizes stay within this factor of where they began, in either direction.
const tuningRange = 1e14

// Tuner adapts a step size to a target acceptance rate during burn-in, by stochastic approximation.
// After iteration i it adds 2(α − target)/i^0.6 to the step's logarithm, and it ends on the mean logarithm
// over the second half.
type Tuner struct {
	Target          float64
	Start, Log, Sum float64
}

// NewTuner starts tuning from a step size.
func NewTuner(step, target float64) Tuner {
	return Tuner{Target: target, Start: math.Log(step), Log: math.Log(step)}
}

// Observe takes the acceptance probability of iteration i of burnIn, counted from 1, and returns the next step size.
func (t *Tuner) Observe(alpha float64, i, burnIn int) float64 {
	gain, reach := 2*math.Exp(-0.6*math.Log(float64(i))), math.Log(tuningRange)
	t.Log = min(max(t.Log+gain*(alpha-t.Target), t.Start-reach), t.Start+reach)
	if i > burnIn/2 {
		t.Sum += t.Log
	}
	if i == burnIn {
		t.Log = t.Sum / float64(burnIn-burnIn/2)
	}
	return math.Exp(t.Log)
}
