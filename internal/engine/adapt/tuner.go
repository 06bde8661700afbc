package adapt

import "math"

// Tuned step sizes stay within this factor of where they began, in either direction.
const tuningRange = 1e14

// Tuner adapts a step size to a target acceptance rate, by stochastic approximation. After iteration i it adds
// 2(α − target)/i^0.6 to the step's logarithm, and it ends on the mean logarithm over the second half of burn-in.
// It is a slice so that it can be one of a State's vectors.
type Tuner []float64

// The elements of a Tuner.
const (
	firstLog = iota
	currentLog
	sumOfLogs
	// TunerLength is their number.
	TunerLength
)

// NewTuner starts tuning from a step size.
func NewTuner(step float64) Tuner {
	return Tuner{firstLog: math.Log(step), currentLog: math.Log(step), sumOfLogs: 0}
}

// Next takes how far an iteration's probability of acceptance was above the target, and returns the next step size,
// which is at most the ceiling.
func (t Tuner) Next(excess, ceiling float64, step Step) float64 {
	i, burnIn := step.Iteration, step.BurnIn
	gain, reach := 2*math.Exp(-0.6*math.Log(float64(i))), math.Log(tuningRange)
	t[currentLog] = min(max(t[currentLog]+gain*excess, t[firstLog]-reach), t[firstLog]+reach, math.Log(ceiling))
	if i > burnIn/2 {
		t[sumOfLogs] += t[currentLog]
	}
	if i == burnIn {
		t[currentLog] = t[sumOfLogs] / float64(burnIn-burnIn/2)
	}
	return math.Exp(t[currentLog])
}
