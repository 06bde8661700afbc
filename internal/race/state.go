package race

// State is where a run is in its life, as its user sees it. The values are stored.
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

// event is something that happens to a run.
type event int

const (
	admitted event = iota
	// displaced: it has outgrown its room, and must wait for more.
	displaced
	paused
	resumed
	stopped
	completed
	extended
	failed
)

// transitions is the whole life of a run. An event that a state does not list leaves it as it is.
var transitions = map[State]map[event]State{
	Queued:  {admitted: Running, paused: Paused, stopped: Stopped, completed: Done, failed: Failed},
	Running: {displaced: Queued, paused: Paused, stopped: Stopped, completed: Done, failed: Failed},
	Paused:  {resumed: Queued, stopped: Stopped, completed: Done, failed: Failed},
	Done:    {extended: Queued, failed: Failed},
	Stopped: {extended: Queued, failed: Failed},
	Failed:  {},
}

// Activity is what is being done for a run. A paused or stopped one can have work too: a step, or its analysis.
type Activity int

// A run goes round the first three until no work is left, and then through the last two.
const (
	// Idle: it has no work that its state allows.
	Idle Activity = iota
	// Waiting: it has work, and needs to be admitted.
	Waiting
	// Working: the loop is running.
	Working
	// Concluding: its result is being saved.
	Concluding
	// Finished: it has ended, and its analysis is over.
	Finished
)

// Status is a run at one moment.
type Status struct {
	State    State
	Activity Activity
	// Pace caps each chain's iterations a second, unless it is 0.
	Pace float64
	// Failure is set in the state Failed.
	Failure   error
	Discarded bool
	// Awaits says that it is running, but has nothing to do until other programs send their draws.
	Awaits bool
}

// apply says whether the event has changed the state.
func (s *Status) apply(e event) bool {
	next, listed := transitions[s.State][e]
	if listed {
		s.State = next
	}
	return listed
}

// NeedsRoom says whether the run waits to be admitted.
func (s Status) NeedsRoom() bool {
	return s.Activity == Waiting || (s.State == Queued && s.Activity == Working)
}

// AtRest says whether the run has no work left, or is paused with none.
func (s Status) AtRest() bool {
	return s.Activity >= Concluding || (s.Activity == Idle && s.State == Paused)
}

// Outcome is the state that the run will have when it has concluded.
func (s Status) Outcome() State {
	if s.Activity >= Concluding {
		s.apply(completed)
	}
	return s.State
}

// Report is what a run's user is told of it.
type Report struct {
	State State `json:"state"`
	Delay
	// Finished is true once the final analysis is over too.
	Finished bool    `json:"finished"`
	Pace     float64 `json:"pace"`
	Deleted  bool    `json:"-"`
	Failure  error   `json:"-"`
	// Awaits is as in Status.
	Awaits bool `json:"-"`
}

// Delay says why a run on a shared machine does not move. Its host fills it in.
type Delay struct {
	// Place is a queued run's, from 1. NoWorkers says that the chains have nowhere to run.
	Place     int  `json:"place,omitempty"`
	NoWorkers bool `json:"no_workers,omitempty"`
	// Reason says why the host has paused the run, or keeps it waiting for more than its turn.
	Reason string `json:"reason,omitempty"`
}

// Report has no Delay.
func (s Status) Report() Report {
	return Report{State: s.State, Finished: s.Activity == Finished, Pace: s.Pace, Deleted: s.Discarded, Failure: s.Failure, Awaits: s.Awaits}
}

// Moving says whether the run's figures may be changing.
func (r Report) Moving() bool { return !r.Finished && r.State != Paused && r.State != Queued }
