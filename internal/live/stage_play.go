package live

import (
	"context"
	"errors"
	"time"

	"gradlab/internal/form"
)

const (
	// A race runs for warmUp before it is shown. After a change it does so at headStart times its pace, so that δ is
	// nearly tuned in the first picture.
	warmUp, headStart = 35 * time.Millisecond, 12
	// A race that takes longer than setUpPatience to set up gives way to a later one.
	setUpPatience = 250 * time.Millisecond
	// A page that is out of sight for this long loses its race.
	longestHidden = 2 * time.Minute
)

// play follows what is asked until the context ends, and leaves nothing behind.
func (s *Stage) play(ctx context.Context) {
	defer s.show(stageState{})
	var playing *stageSettings
	var forget <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-forget:
			s.show(stageState{})
			playing = nil
			continue
		case <-s.asked:
		}
		s.mu.Lock()
		settings := s.wanted
		s.mu.Unlock()
		forget = nil
		if settings.hidden {
			forget = time.After(longestHidden)
		}
		switch {
		case playing != nil && settings.sameRace(*playing):
			s.steer(*playing, settings)
		case settings.hidden:
			s.show(stageState{})
			playing = nil
			continue
		case !s.restart(ctx, settings, playing != nil && settings.key() == playing.key()):
			playing = nil
			continue
		}
		playing = &settings
	}
}

// show takes over the hold on a state's race. Only play calls it, so play reads the state without the lock.
func (s *Stage) show(state stageState) {
	s.mu.Lock()
	before := s.state.race
	s.state, s.abandon = state, nil
	s.mu.Unlock()
	if before != state.race {
		before.release()
	}
	signal(s.changed)
}

// restart says whether it got to a race or to a problem, and was not given up for later settings.
func (s *Stage) restart(ctx context.Context, settings stageSettings, replay bool) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.mu.Lock()
	s.preparing, s.preparingSince, s.abandon = settings, time.Now(), cancel
	if !s.wanted.sameRace(settings) { // it was replaced a moment ago
		time.AfterFunc(setUpPatience, cancel)
	}
	s.mu.Unlock()

	last := s.state.race
	if last != nil {
		_ = last.run.Pause() // it saves nothing, so it cannot fail
	}
	next, err := s.start(ctx, settings, last != nil && !replay)
	switch {
	case err != nil && ctx.Err() != nil:
		s.mu.Lock()
		defer s.mu.Unlock()
		s.state.slow = true
		return false
	case err != nil:
		s.show(stageState{race: last, problem: err})
		return true
	}
	next.replays = settings.replays
	if last != nil {
		next.number, next.board.Previous = last.number+1, last.board.Previous
		if !replay {
			next.board.Previous = last.asPrevious()
		}
	}
	time.Sleep(warmUp - time.Since(next.began))
	err = next.run.SetPace(settings.paceOf(next.draft))
	s.show(stageState{race: next, problem: err})
	return true
}

func (s *Stage) start(ctx context.Context, settings stageSettings, afterChange bool) (*stageRace, error) {
	base, draft, err := settings.drafts(ctx, s.runner)
	if err != nil {
		return nil, err
	}
	draft.Spec.Pace = settings.paceOf(draft)
	if afterChange && settings.watchable {
		draft.Spec.Pace *= headStart
	}
	run, err := s.runner.Start(ctx, draft, StartOptions{Paused: settings.standsStill(), PassingPrior: draft != base})
	if err != nil {
		return nil, form.Explain(err, settings.spec)
	}
	return newRace(run, draft, base.Spec.Model), nil
}

// steer changes what leaves the draws as they are.
func (s *Stage) steer(before, settings stageSettings) {
	const mostSteps = 20
	race := s.state.race
	if race == nil || s.state.problem != nil {
		return
	}
	var err error
	if pace := settings.paceOf(race.draft); pace != before.paceOf(race.draft) {
		err = race.run.SetPace(pace)
	}
	switch {
	case settings.standsStill() && !before.standsStill():
		err = errors.Join(err, race.run.Pause())
	case before.standsStill() && !settings.standsStill():
		err = errors.Join(err, race.run.Resume())
	}
	for i := 0; i < min(settings.steps-before.steps, mostSteps) && settings.paused; i++ {
		err = errors.Join(err, race.run.Step())
	}
	s.show(stageState{race: race, problem: err})
}
