package runs

import (
	"slices"
	"sync"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/turn"
)

// Small scratch spaces are shared by all runs. A large one belongs to its run, and goes when the analysis is over.
const largestSharedScratch = 32 << 20

var sharedScratch = sync.Pool{New: func() any { return new(analysis.Scratch) }}

// analysisQueue is the work left of a run's final analysis. The scheduler's lock guards it.
type analysisQueue struct {
	// The ranking's jobs go before the rest.
	rankingJobs, laterJobs []analysis.Job
	// scratches counts the run's large ones, and idleScratch has those that no job is using.
	scratches   int
	idleScratch []*analysis.Scratch
}

func (q *analysisQueue) hasJobs() bool { return len(q.rankingJobs)+len(q.laterJobs) > 0 }

// canAnalyse says whether a job can begin. The run's size covers one large scratch space; it has more only if there is room.
func (r *Run) canAnalyse() bool {
	s := r.scheduler
	switch {
	case !r.hasJobs() || !r.lease.working:
		return false
	case r.size.scratch <= largestSharedScratch || r.scratches == 0 || len(r.idleScratch) > 0:
		return true
	}
	return !s.short && s.fits(s.use(r.lease), r.lease, r.size.total()+r.scratches*r.size.scratch, s.memoryForJobs())
}

// takeScratch returns a space, and the function that gives it back.
func (r *Run) takeScratch() (scratch *analysis.Scratch, giveBack func()) {
	if r.size.scratch <= largestSharedScratch {
		scratch = sharedScratch.Get().(*analysis.Scratch)
		return scratch, func() { sharedScratch.Put(scratch) }
	}
	if len(r.idleScratch) == 0 {
		r.scheduler.resize(r.lease, r.size.total()+r.scratches*r.size.scratch)
		r.scratches, r.idleScratch = r.scratches+1, append(r.idleScratch, new(analysis.Scratch))
	}
	scratch = r.idleScratch[0]
	r.idleScratch = slices.Delete(r.idleScratch, 0, 1)
	return scratch, func() { r.idleScratch = append(r.idleScratch, scratch) }
}

// freeScratch lets go of the large spaces once no job is left for them.
func (r *Run) freeScratch() {
	if r.scratches > 0 && r.scratches == len(r.idleScratch) && !r.hasJobs() {
		r.scratches, r.idleScratch = 0, nil
		r.scheduler.resize(r.lease, min(r.lease.bytes, r.size.total()))
	}
}

func (r *Run) analysisJob() task {
	queue := &r.rankingJobs
	if len(*queue) == 0 {
		queue = &r.laterJobs
	}
	job := (*queue)[0]
	(*queue)[0], *queue = nil, (*queue)[1:]
	scratch, giveBack := r.takeScratch()
	return task{r, r.alive, func(yield turn.Yield) error {
		scratch.Yield = yield
		return job(scratch)
	}, func(_ time.Duration, succeeded bool) {
		scratch.Yield = nil
		if !succeeded {
			scratch.Clear()
			*queue = append(*queue, job) // so that no checkpoint takes the analysis for whole
		}
		giveBack()
	}}
}
