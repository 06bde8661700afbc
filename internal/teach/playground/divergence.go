package playground

import (
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// diverged takes a sampler's own word for its latest step. Otherwise a path's error in energy is minus its log ratio.
func (r *replay) diverged() bool {
	if own := sampler.Divergences.Of(r.walker); own != nil {
		return own[0] > 0
	}
	return r.followedPath() && sampler.Diverges(-r.walker.Report.LogRatio)
}

// wentAstrayAt is the last point that a divergent path could have reached with the energy that it began with. Its start
// may be far from the trouble, and its end is far from everything.
func (r *replay) wentAstrayAt() viz.Point {
	const mostKineticEnergy = 10 // which a momentum of two dimensions passes once in 22,000
	visits, last := r.recorder.visits, viz.Point(r.before.X)
	lowest, backwards := r.logDensity(last, r.before.F)-mostKineticEnergy, r.walker.Report.Backwards
	for leap, v := range visits {
		if goesBack(leap, backwards) != goesBack(len(visits)-1, backwards) {
			continue // the other end of a tree
		}
		if !(r.logDensity(v.at, v.f) > lowest) {
			break
		}
		last = v.at
	}
	return last
}

// logDensity adds the log prior to f.
func (p player) logDensity(x viz.Point, f float64) float64 {
	rows := p.model.Rows(linalg.Indices(2))
	for k, gamma := range p.model.Gamma {
		w := rows.Row(0)[k]*x[0] + rows.Row(1)[k]*x[1]
		f -= w * w / (2 * gamma)
	}
	return f
}
