package server

import (
	"context"
	"runtime"
	"time"

	"golang.org/x/time/rate"

	"gradlab/internal/account"
	"gradlab/internal/engine/clock"
	"gradlab/internal/runs"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

// frameShare limits the building of students' frames to a quarter of the cores. With many watching, each gets fewer
// frames, and the chains and the pages keep their speed.
type frameShare struct {
	builders     chan struct{}
	microseconds *rate.Limiter
}

const longestCharge = 50 * time.Millisecond

func newFrameShare() *frameShare {
	cores := runtime.GOMAXPROCS(0)
	return &frameShare{make(chan struct{}, cores), rate.NewLimiter(rate.Limit(cores)*1e6/4, int(longestCharge.Microseconds()))}
}

// build makes a frame in its turn. The teacher's need none.
func (f *frameShare) build(ctx context.Context, user account.User, work func() error) error {
	if user.Teacher() {
		return work()
	}
	took, err := f.buildInTurn(ctx, work)
	// Beyond the longest charge, a frame's time is paid for by its own socket, and not by the class.
	select {
	case <-time.After(4 * (took - longestCharge)):
	case <-ctx.Done():
	}
	return err
}

func (f *frameShare) buildInTurn(ctx context.Context, work func() error) (took time.Duration, err error) {
	select {
	case f.builders <- struct{}{}:
		defer func() { <-f.builders }()
	case <-ctx.Done():
		return 0, ctx.Err()
	}
	began := clock.Wall()
	err = work()
	took = clock.Wall() - began
	time.Sleep(f.microseconds.ReserveN(time.Now(), int(min(took, longestCharge).Microseconds())).Delay())
	return took, err
}

// buildFrame makes a frame of a large run as a job, since it needs memory and more than a moment.
func (s *Server) buildFrame(ctx context.Context, user account.User, board *viz.Board, work func(turn.Yield) error) error {
	const largestSmall = 12 << 20
	if bytes := board.Bytes(); bytes > largestSmall {
		return s.runs.Do(ctx, user, bytes, func(job *runs.Job) error { return work(job.Yield) })
	}
	return s.frameShare.build(ctx, user, func() error { return work(nil) })
}
