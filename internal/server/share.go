package server

import (
	"context"
	"net/url"
	"runtime"
	"time"

	"golang.org/x/time/rate"

	"gradlab/internal/engine/clock"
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

func (f *frameShare) limit(next frameSource) frameSource {
	return func(ctx context.Context, view url.Values) ([]byte, error) {
		select {
		case f.builders <- struct{}{}:
			defer func() { <-f.builders }()
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		began := clock.Wall()
		frame, err := next(ctx, view)
		time.Sleep(f.microseconds.ReserveN(time.Now(), int(min(clock.Wall()-began, longestCharge).Microseconds())).Delay())
		return frame, err
	}
}
