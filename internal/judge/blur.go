package judge

import "slices"

// blurVariance is what a browser's clock adds to the variance of a score's logarithm. Its errors need not cancel, so their
// bound is taken for two standard deviations.
func (s Standing) blurVariance() float64 {
	if s.blur == 0 {
		return 0
	}
	sd := min(s.blur/float64(s.Seconds)/2, 1)
	return sd * sd
}

// untimed says that the clock was too coarse for the sampler's seconds to be of use. A chain that has only just begun is
// left to its wide interval, so that a race does not change its cost on the way.
func (s Standing) untimed() bool {
	const youngBlur = 0.01
	return s.blur > max(float64(s.Seconds)/2, youngBlur) && !s.Doubt.Disqualifies()
}

// UntimedNote says why a judgement is Untimed, and what follows.
const UntimedNote = "The browser's clock is too coarse to time these samplers, so they are scored by evaluations of the likelihood."

// blurShows says that the clock makes some interval clearly wider.
func (j Judgement) blurShows() bool {
	return j.Cost.timed && slices.ContainsFunc(j.Standings(), func(s Standing) bool { return s.blurVariance() > 0.03*0.03 })
}
