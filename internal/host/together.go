package host

import (
	"cmp"
	"slices"

	"gradlab/internal/account"
	"gradlab/internal/race"
)

// Runs are steered together, as a sweep's are: a control that one of them refuses changes none. There is at least one,
// and none is there twice.
type Runs []*Run

// steer applies a control to all before it waits for any, so that none takes the room that another leaves.
func (l Runs) steer(control func(*race.Controller)) error {
	for _, r := range slices.Backward(l) { // the last are the ones that wait in the queue
		control(r.control)
	}
	return l.settleAndSave()
}

func (l Runs) settleAndSave() (err error) {
	for _, r := range l {
		err = cmp.Or(err, r.settleAndSave())
	}
	return err
}

func (l Runs) liftHoldBacks() error {
	for _, r := range l {
		if err := r.liftHoldBack(); err != nil {
			return err
		}
	}
	return nil
}

// checkQuotas calls check with the runs of each account, unless it is the teacher who asks.
func (l Runs) checkQuotas(by account.User, check func(owner account.User, own Runs) error) error {
	for _, r := range l {
		own := slices.DeleteFunc(slices.Clone(l), func(other *Run) bool { return other.user.Account != r.user.Account })
		if by.Teacher() || own[0] != r {
			continue
		}
		if err := check(r.user, own); err != nil {
			return err
		}
	}
	return nil
}

// Pause returns once the chains stand still.
func (l Runs) Pause() error { return l.steer((*race.Controller).Pause) }

// Stop ends the runs. The draws so far are analysed.
func (l Runs) Stop() error {
	if err := l.liftHoldBacks(); err != nil {
		return err
	}
	return l.steer((*race.Controller).Stop)
}

// Resume puts the paused ones back in the queue. Unless the teacher asks, they must fit their accounts' quotas.
func (l Runs) Resume(by account.User) error {
	if err := l.resume(by); err != nil {
		return err
	}
	return l.settleAndSave()
}

func (l Runs) resume(by account.User) error {
	quotas := l[0].manager.quotas
	quotas.Lock()
	defer quotas.Unlock()
	paused := slices.DeleteFunc(slices.Clone(l), func(r *Run) bool { return r.state() != race.Paused })
	if err := paused.checkQuotas(by, quotas.checkResumed); err != nil {
		return err
	}
	if err := l.liftHoldBacks(); err != nil {
		return err
	}
	for _, r := range paused {
		r.control.Resume()
	}
	return nil
}
