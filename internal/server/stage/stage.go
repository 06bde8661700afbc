// Package stage runs the race on the front page. A page says what it wants, and its stage catches up: it has one race at
// a time, and passes over the settings that a slider has already left.
package stage

import (
	"context"
	"errors"
	"sync"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/viz"
)

const (
	// A race runs for warmUp before it is shown. After a change it does so at headStart times its pace, so that δ is
	// nearly tuned in the first picture.
	warmUp, headStart = 35 * time.Millisecond, 12
	// A race that takes longer than patience to set up gives way to a later one.
	patience = 250 * time.Millisecond
	// A page that is out of sight for this long loses its race.
	longestHidden = 2 * time.Minute
)

// Stage is that of one page.
type Stage struct {
	manager *runs.Manager
	user    account.User
	check   Check
	// depth is asked at each race.
	depth func() runs.Depth
	// onChange is called when there is something new to show.
	onChange func()
	asked    chan struct{}

	mu     sync.Mutex
	wanted Script
	scene  Scene
	// preparing is the script that is being set up, since when, and how to give it up.
	preparing      Script
	preparingSince time.Time
	abandon        context.CancelFunc
}

// Scene is what a stage has at one moment.
type Scene struct {
	// Race is nil before the first. It is an earlier script's if there is a Problem, or if the latest is Slow to set up.
	Race    *Race
	Problem error
	Slow    bool
}

// New returns a stage that waits for Play and Ask.
func New(manager *runs.Manager, user account.User, check Check, depth func() runs.Depth, onChange func()) *Stage {
	return &Stage{manager: manager, user: user, check: check, depth: depth, onChange: onChange, asked: make(chan struct{}, 1)}
}

// Ask replaces whatever was wanted before.
func (s *Stage) Ask(script Script) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.wanted = script
	if s.abandon != nil && !script.sameRace(s.preparing) {
		time.AfterFunc(patience-time.Since(s.preparingSince), s.abandon)
	}
	select {
	case s.asked <- struct{}{}:
	default: // it has been told already
	}
}

// Scene returns the present one. The caller must release its race.
func (s *Stage) Scene() Scene {
	s.mu.Lock()
	defer s.mu.Unlock()
	scene := s.scene
	scene.Slow = s.abandon != nil && (scene.Slow || time.Since(s.preparingSince) > patience)
	if scene.Race != nil {
		scene.Race.holders.Add(1)
	}
	return scene
}

// Play follows what is asked until the context ends, and leaves nothing behind.
func (s *Stage) Play(ctx context.Context) {
	defer s.show(Scene{})
	var playing *Script
	var forget <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-forget:
			s.show(Scene{})
			playing = nil
			continue
		case <-s.asked:
		}
		s.mu.Lock()
		script := s.wanted
		s.mu.Unlock()
		forget = nil
		if script.hidden {
			forget = time.After(longestHidden)
		}
		switch {
		case playing != nil && script.sameRace(*playing):
			s.steer(*playing, script)
		case script.hidden:
			s.show(Scene{})
			playing = nil
			continue
		case !s.restart(ctx, script, playing != nil && script.settings() == playing.settings()):
			playing = nil
			continue
		}
		playing = &script
	}
}

// show takes over the hold on a scene's race. Only Play calls it, so Play reads the scene without the lock.
func (s *Stage) show(scene Scene) {
	s.mu.Lock()
	before := s.scene.Race
	s.scene, s.abandon = scene, nil
	s.mu.Unlock()
	if before != scene.Race {
		before.Release()
	}
	s.onChange()
}

// restart says whether it got to a race or to a problem, and was not given up for a later script.
func (s *Stage) restart(ctx context.Context, script Script, replay bool) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.mu.Lock()
	s.preparing, s.preparingSince, s.abandon = script, time.Now(), cancel
	if !s.wanted.sameRace(script) { // it was replaced a moment ago
		time.AfterFunc(patience, cancel)
	}
	s.mu.Unlock()

	last := s.scene.Race
	if last != nil {
		_ = last.Pause() // it saves nothing, so it cannot fail
	}
	next, err := s.start(ctx, script, last != nil && !replay)
	switch {
	case err != nil && ctx.Err() != nil:
		s.mu.Lock()
		defer s.mu.Unlock()
		s.scene.Slow = true
		return false
	case err != nil:
		s.show(Scene{Race: last, Problem: err})
		return true
	}
	if last != nil {
		next.Number, next.Board.Ghost = last.Number+1, last.Board.Ghost
		if !replay {
			next.Board.Ghost = last.ghost()
		}
	}
	time.Sleep(warmUp - time.Since(next.began))
	err = next.SetPace(script.paceOf(next.draft))
	s.show(Scene{Race: next, Problem: err})
	return true
}

func (s *Stage) start(ctx context.Context, script Script, afterChange bool) (*Race, error) {
	base, draft, err := script.Drafts(ctx, s.check)
	if err != nil {
		return nil, err
	}
	draft.Spec.Pace = script.paceOf(draft)
	if afterChange && script.watchable {
		draft.Spec.Pace *= headStart
	}
	options := runs.Options{User: s.user, Depth: s.depth(), Unstored: true, Local: true, PassingPrior: draft != base, Paused: script.standsStill()}
	run, err := s.manager.Start(ctx, draft, options)
	if err != nil {
		return nil, form.Explain(err, script.Spec)
	}
	race := &Race{Run: run, Number: 1, Board: viz.NewBoard(run.Analysis, nil), Unturned: base.Spec.Model, draft: draft, began: time.Now()}
	race.holders.Store(1)
	return race, nil
}

// steer changes what leaves the draws as they are.
func (s *Stage) steer(before, script Script) {
	const mostSteps = 20
	race := s.scene.Race
	if race == nil || s.scene.Problem != nil {
		return
	}
	var err error
	if pace := script.paceOf(race.draft); pace != before.paceOf(race.draft) {
		err = race.SetPace(pace)
	}
	switch {
	case script.standsStill() && !before.standsStill():
		err = errors.Join(err, race.Pause())
	case before.standsStill() && !script.standsStill():
		err = errors.Join(err, race.Resume(s.user))
	}
	for i := 0; i < min(script.steps-before.steps, mostSteps) && script.paused; i++ {
		err = errors.Join(err, race.Step())
	}
	s.show(Scene{Race: race, Problem: err})
}
