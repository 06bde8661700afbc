package live

import (
	"context"
	"time"

	"gradlab/internal/turn"
)

// Limits share a machine between the readers of pages. Each connection has its own reader's.
type Limits interface {
	// Build calls work, which makes one frame, in the reader's turn. bytes is about the memory that it takes.
	Build(ctx context.Context, bytes int, work func(turn.Yield) error) error
	// Crowd is told that a moving run is being watched, and returns how many other users' runs are too.
	Crowd(Run) int
	// Privileged readers share frames only with each other, so that they never wait for another's turn.
	Privileged() bool
}

// Unlimited suits a reader who has the machine to themselves.
type Unlimited struct{}

// Build implements Limits.
func (Unlimited) Build(_ context.Context, _ int, work func(turn.Yield) error) error { return work(nil) }

// Crowd implements Limits.
func (Unlimited) Crowd(Run) int { return 0 }

// Privileged implements Limits.
func (Unlimited) Privileged() bool { return true }

// frameLifetime is how long a moving run's frame is reused. It grows with the crowd, whose frames share the cores.
func frameLifetime(crowd int) time.Duration {
	return min(max(frameInterval*2/3, time.Duration(crowd)*4*time.Millisecond), time.Second/2)
}

// lifetimeInCrowd lengthens the time for which a costly result is reused, so that a crowd's together take what a
// few runs' would.
func lifetimeInCrowd(alone time.Duration, crowd int) time.Duration {
	const few, longest = 6, 6 * time.Second
	return max(alone, min(alone*time.Duration(crowd)/few, longest))
}
