package runs

import (
	"context"
	"errors"
	"slices"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
)

// State is where a run is in its life.
type State string

// The states.
const (
	Queued  State = "queued"
	Running State = "running"
	Paused  State = "paused"
	Done    State = "done"
	Stopped State = "stopped"
	Failed  State = "failed"
)

// Ended says whether the chains will move no more.
func (s State) Ended() bool { return s == Done || s == Stopped || s == Failed }

// Run is a plan being carried out.
type Run struct {
	ID, Token string
	Created   time.Time
	Record    *summary.Run

	manager *Manager
	options Options
	// finished is closed when no work is left.
	finished chan struct{}

	// The manager's lock guards the rest.
	state   State
	failure error
	deleted bool
	pace    float64
	// groups are the chains still to be advanced.
	groups []*group
	// The final analysis: the ranking's jobs go before the rest.
	rankingJobs, laterJobs []summary.Job
	busy                   int
	served                 time.Duration
}

// Status is a run's state at one moment.
type Status struct {
	State State
	Pace  float64
	// Finished is true once the final analysis is over too.
	Finished bool
	Deleted  bool
	Failure  error
}

// Status returns the run's state.
func (r *Run) Status() Status {
	r.manager.mu.Lock()
	defer r.manager.mu.Unlock()
	return Status{r.state, r.pace, r.isFinished(), r.deleted, r.failure}
}

func (r *Run) isFinished() bool {
	select {
	case <-r.finished:
		return true
	default:
		return false
	}
}

// Finished is closed when the run has ended and its analysis is over.
func (r *Run) Finished() <-chan struct{} { return r.finished }

// Wait returns the result, or the reason that the run failed.
func (r *Run) Wait(ctx context.Context) (*engine.Result, error) {
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case <-r.finished:
	}
	if err := r.Status().Failure; err != nil {
		return nil, err
	}
	return r.Record.Result(), nil
}

// control applies a change to a run that has not ended, then waits until until() holds.
func (r *Run) control(change func(), until func() bool) {
	m := r.manager
	m.mu.Lock()
	defer m.mu.Unlock()
	if !r.state.Ended() {
		change()
		r.settle()
		m.changed.Broadcast()
	}
	for until != nil && !until() {
		m.changed.Wait()
	}
}

// atRest says whether the chains have nothing under way or owed, or have been set going again.
func (r *Run) atRest() bool {
	return r.state == Running || !slices.ContainsFunc(r.groups, func(g *group) bool { return g.busy || g.steps > 0 })
}

// Pause returns once the chains stand still.
func (r *Run) Pause() { r.control(func() { r.state = Paused }, r.atRest) }

// Resume sets a paused run going.
func (r *Run) Resume() {
	r.control(func() {
		r.state = Running
		for _, g := range r.groups {
			g.steps = 0
		}
	}, nil)
}

// Step pauses the run, and moves each chain by one iteration.
func (r *Run) Step() {
	r.control(func() {
		r.state = Paused
		for _, g := range r.groups {
			g.steps++
		}
	}, r.atRest)
}

// Stop ends the run. The draws so far are analysed.
func (r *Run) Stop() {
	r.control(func() {
		if len(r.groups) > 0 {
			r.state = Stopped
		}
	}, r.atRest)
}

// SetPace caps each chain's iterations a second; 0 lifts the cap.
func (r *Run) SetPace(pace float64) error {
	if err := engine.CheckPace(pace); err != nil {
		return err
	}
	r.control(func() {
		r.pace = pace
		for _, g := range r.groups {
			g.due = time.Time{}
		}
	}, nil)
	return nil
}

var errDeleted = errors.New("the run was deleted")

// Delete ends the run and frees everything that it holds.
func (r *Run) Delete() {
	m := r.manager
	m.mu.Lock()
	r.deleted = true
	m.runs = slices.DeleteFunc(m.runs, func(other *Run) bool { return other == r })
	if !r.isFinished() {
		r.fail(errDeleted)
		r.settle()
	}
	m.changed.Broadcast()
	m.mu.Unlock()
	<-r.finished
	r.Record.Close()
}

func (r *Run) fail(err error) {
	if r.failure == nil {
		r.state, r.failure = Failed, err
	}
}

// settle retires the groups that are through, starts the analysis of samplers that have none left,
// and finishes the run when no work remains.
func (r *Run) settle() {
	r.groups = slices.DeleteFunc(r.groups, func(g *group) bool { return !g.busy && (g.left == 0 || r.state.Ended()) })
	if r.state == Failed {
		r.rankingJobs, r.laterJobs = nil, nil
	} else if r.options.Analysis != NoAnalysis {
		for _, s := range r.Record.Samplers {
			if s.Analysis() == nil && !slices.ContainsFunc(r.groups, func(g *group) bool { return g.sampler == s }) {
				ranking, later := s.Analyse()
				if r.options.Analysis == RankingOnly {
					later = nil
				}
				r.rankingJobs, r.laterJobs = append(r.rankingJobs, ranking...), append(r.laterJobs, later...)
			}
		}
	}
	if r.busy+len(r.groups)+len(r.rankingJobs)+len(r.laterJobs) == 0 && !r.isFinished() {
		if !r.state.Ended() {
			r.state = Done
		}
		close(r.finished)
	}
}
