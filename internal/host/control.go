package host

import (
	"gradlab/internal/account"
	"gradlab/internal/race"
)

// steer applies a control and saves the run. Unless the run is going, it first waits for the chains to stand still.
func (r *Run) steer(control func()) error {
	control()
	return r.settleAndSave()
}

func (r *Run) settleAndSave() error {
	r.control.StandStill(race.Patience)
	return r.save()
}

// Pause returns once the chains stand still.
func (r *Run) Pause() error { return Runs{r}.Pause() }

// Resume puts a paused run back in the queue. Unless the teacher asks, it must fit the quota of the run's account.
func (r *Run) Resume(by account.User) error { return Runs{r}.Resume(by) }

// Step pauses the run, and moves each chain by one iteration.
func (r *Run) Step() error {
	if err := r.liftHoldBack(); err != nil {
		return err
	}
	return r.steer(r.control.Step)
}

// Stop ends the run. The draws so far are analysed.
func (r *Run) Stop() error { return Runs{r}.Stop() }

// SetPace caps each chain's iterations a second; 0 lifts the cap.
func (r *Run) SetPace(pace float64) error {
	if err := r.control.SetPace(pace); err != nil {
		return err
	}
	return r.settleAndSave()
}

// Discard ends the run and frees its memory. Nothing is then left of an unstored run. It waits for no work under way.
func (r *Run) Discard() {
	r.manager.registry.remove(r.ID)
	r.control.Discard()
	r.manager.registry.idle.Remove(r.ID)
}
