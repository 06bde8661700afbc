package sampler

import "gradlab/internal/engine/adapt"

// siteWindow is a stretch of burn-in: the iterations after start, up to end. Sites and θ's scaling are refitted after
// each but the last.
type siteWindow struct{ start, end int }

// siteWindowOf returns the window that holds a step. Windows end at 80% of burn-in, at 40%, at 20% and so on, down to
// the earliest iteration that is worth a refit.
func siteWindowOf(step adapt.Step) siteWindow {
	const earliest = 10
	end := step.BurnIn
	for start := step.BurnIn * 4 / 5; start >= earliest; start /= 2 {
		if step.Iteration > start {
			return siteWindow{start, end}
		}
		end = start
	}
	return siteWindow{0, end}
}

// refitAfter is the length of the window that a step ends, or 0 if no refit follows it.
func refitAfter(step adapt.Step) int {
	if window := siteWindowOf(step); step.Iteration == window.end && window.end < step.BurnIn {
		return window.end - window.start
	}
	return 0
}

// restartedEachWindow starts a tuner afresh in each window, since a refit may change the best step size many times over.
type restartedEachWindow struct{ adapt.Adapter }

func (a restartedEachWindow) Learn(s *adapt.State, step adapt.Step) {
	window, within := siteWindowOf(step), step
	within.Iteration, within.BurnIn = step.Iteration-window.start, window.end-window.start
	a.Adapter.Learn(s, within)
	if refitAfter(step) > 0 {
		a.Start(s)
	}
}
