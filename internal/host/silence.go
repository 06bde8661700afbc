package host

import (
	"time"

	"gradlab/internal/race"
)

// Silence is how long an outside entry waits for a batch before it ends with what came. A later batch reopens it.
const Silence = 5 * time.Minute

func (r *Run) resetSilence(label string) {
	r.scheduler.mu.Lock()
	defer r.scheduler.mu.Unlock()
	delete(r.silentSince, label)
}

// endSilentEntries is called now and then for each active run. Time does not count while the run is paused.
// For a run that only waits, it also brings the lease up to date with the draws that have come.
func (r *Run) endSilentEntries() {
	s, now := r.scheduler, r.scheduler.now()
	var silent []string
	s.mu.Lock()
	status, earlier := r.control.Status(), r.silentSince
	r.silentSince = map[string]time.Time{}
	for _, label := range r.Analysis.Awaited() {
		since, known := earlier[label]
		if !known || status.State == race.Paused {
			since = now
		}
		r.silentSince[label] = since
		if now.Sub(since) >= Silence {
			silent = append(silent, label)
		}
	}
	if status.Awaits {
		r.rest()
	}
	s.mu.Unlock()
	for _, label := range silent {
		r.control.EndSilent(label)
	}
	if status.Awaits {
		_ = r.forgetStarts() // waiting is not what brings a server down; an error will show in the next save
	}
}
