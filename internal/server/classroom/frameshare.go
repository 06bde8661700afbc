package classroom

import (
	"context"
	"runtime"
	"time"

	"golang.org/x/time/rate"

	"gradlab/internal/engine/clock"
)

// FrameShare limits the building of students' frames to a quarter of the cores. With many watching, each gets fewer
// frames, and the chains and the pages keep their speed.
type FrameShare struct {
	builders     chan struct{}
	microseconds *rate.Limiter
}

const longestCharge = 50 * time.Millisecond

// NewFrameShare goes by the cores that the program may use.
func NewFrameShare() *FrameShare {
	cores := runtime.GOMAXPROCS(0)
	return &FrameShare{make(chan struct{}, cores), rate.NewLimiter(rate.Limit(cores)*1e6/4, int(longestCharge.Microseconds()))}
}

// Build makes a student's frame in its turn.
func (f *FrameShare) Build(ctx context.Context, work func() error) error {
	took, err := f.buildInTurn(ctx, work)
	// Beyond the longest charge, a frame's time is paid for by its own socket, and not by the class.
	select {
	case <-time.After(4 * (took - longestCharge)):
	case <-ctx.Done():
	}
	return err
}

func (f *FrameShare) buildInTurn(ctx context.Context, work func() error) (took time.Duration, err error) {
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
