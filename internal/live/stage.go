package live

import (
	"context"
	"net/url"
	"sync"
	"time"
	"weak"

	"gradlab/internal/viz"
)

// Stage runs the race on one front page. The page says what it wants, and the stage catches up: it has one race at a
// time, and passes over the settings that a slider has already left.
type Stage struct {
	runner Runner
	leader func(tab string) *Stage
	// asked is signalled when wanted changes, and changed when there is something new to show.
	asked, changed chan struct{}

	mu     sync.Mutex
	wanted stageSettings
	state  stageState
	// preparing has the settings that are being set up, since when, and how to give them up.
	preparing      stageSettings
	preparingSince time.Time
	abandon        context.CancelFunc
}

// NewStage returns one that waits for Serve. A view with follow=TAB shows the race of leader(TAB), or none if that is
// nil. leader itself may be nil where there is nobody to follow.
func NewStage(runner Runner, leader func(tab string) *Stage) *Stage {
	return &Stage{runner: runner, leader: leader, asked: make(chan struct{}, 1)}
}

// Serve follows one page for as long as it is open, and leaves nothing behind.
func (s *Stage) Serve(ctx context.Context, conn *Conn) error {
	var playing sync.WaitGroup
	defer playing.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.changed = conn.urgent
	playing.Go(func() { s.play(ctx) })
	conn.OnView(func(view url.Values) { s.ask(readStageSettings(view)) })

	var seen weak.Pointer[stageRace]
	return conn.streamFrames(ctx, func(ctx context.Context, view url.Values) (*frame, error) {
		shown := s
		if view.Has("follow") && s.leader != nil {
			shown = s.leader(view.Get("follow"))
		}
		state := shown.hold()
		defer state.race.release()
		if state.leaving && !state.slow && seen.Value() == state.race {
			return nil, nil // another picture of it would only hold up that of the next race
		}
		seen = weak.Make(state.race)
		return state.frame(ctx, conn.limits, view)
	})
}

// Board returns that of the present race, which lasts until release is called. It is nil if there is no race, or no stage.
func (s *Stage) Board() (board *viz.Board, release func()) {
	held := s.hold().race
	if held == nil {
		return nil, nil
	}
	return held.board, held.release
}

// ask replaces whatever was wanted before.
func (s *Stage) ask(settings stageSettings) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.wanted = settings
	if s.abandon != nil && !settings.sameRace(s.preparing) {
		time.AfterFunc(setUpPatience-time.Since(s.preparingSince), s.abandon)
	}
	signal(s.asked)
}

// hold returns the present state of a stage, which may be nil. The caller must release its race.
func (s *Stage) hold() stageState {
	if s == nil {
		return stageState{}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	state := s.state
	state.leaving = state.race != nil && s.abandon != nil
	state.slow = s.abandon != nil && (state.slow || time.Since(s.preparingSince) > setUpPatience)
	if state.race != nil {
		state.race.holders.Add(1)
	}
	return state
}
