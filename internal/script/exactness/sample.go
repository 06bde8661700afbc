package exactness

import (
	"math"
	"slices"
)

// sample is what the replicates at one δ have shown.
type sample struct {
	delta  float64
	drifts [quantities]zTest
	moves  scatter
	// accepted is the sum of the steps' chances of acceptance. nans counts ratios that were NaN, and stays proposals of the starting point.
	steps, nans, stays int
	accepted           float64
}

// replicate makes two steps from one exact draw, the second with the noise of the first mirrored. Most of their noise
// then cancels and their drift does not, which lets the drift of short steps show.
func (s *sample) replicate(r *runner) error {
	// Where there are normal draws, uniform ones make choices, which are best kept the same.
	mirrorsUniforms := !r.noise.drewNormals
	r.begin(s.delta)
	from := r.squashed(r.measure(r.truth))
	if err := s.step(r, &from); err != nil {
		return err
	}
	r.restart(s.delta)
	r.noise.mirrorsNormals, r.noise.mirrorsUniforms = true, mirrorsUniforms
	if err := s.step(r, &from); err != nil {
		return err
	}
	for q := range s.drifts {
		s.drifts[q].endReplicate()
	}
	return nil
}

// step weighs a proposal by its chance of acceptance, which is less noisy than accepting it or not.
func (s *sample) step(r *runner, from *values) error {
	if err := r.step(); err != nil {
		return err
	}
	s.steps++
	if math.IsNaN(r.walker.Report.LogRatio) {
		s.nans++
	}
	w, alpha := r.proposal()
	if slices.Equal(w, r.truth) {
		s.stays++
	}
	if alpha < negligible {
		return nil
	}
	s.accepted += alpha
	s.moves.add(r.moveTo(w), alpha)
	for q, to := range r.squashed(r.measure(w)) {
		s.drifts[q].add(to-from[q], alpha)
	}
	return nil
}
