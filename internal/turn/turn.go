// Package turn lets a long computation share its core and be cancelled, without knowing who schedules it.
package turn

import (
	"context"

	"gradlab/internal/linalg"
)

// Yield is what the computation calls. It may call Abandon.
type Yield = linalg.Yield

type abandoned struct{ cause error }

// Abandon unwinds the computation as far as Catch. A panic spares the numerical code an error in every signature.
func Abandon(cause error) { panic(abandoned{cause}) }

// Catch returns the work's error, or the cause with which it was abandoned. Other panics pass.
func Catch(work func() error) (err error) {
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case abandoned:
			err = stop.cause
		default:
			panic(stop)
		}
	}()
	return work()
}

// Until returns a Yield that waits for no other work, and abandons this once the context has ended.
func Until(ctx context.Context) Yield {
	return func() {
		Breathe()
		if ctx.Err() != nil {
			Abandon(context.Cause(ctx))
		}
	}
}

// Budget is for work that learns its size as it goes, such as reading a file. The zero value sets no bounds.
type Budget struct {
	Yield Yield
	// Reserve may call Abandon, so that the work is refused, or is begun again once there is room.
	Reserve func(bytes int)
	// Progress is told what share of the work is done, and what is being done now.
	Progress func(share float64, stage string)
}

// Report tells of the work's progress.
func (b Budget) Report(share float64, stage string) {
	if b.Progress != nil {
		b.Progress(share, stage)
	}
}

// Take must come before the work allocates this many more bytes.
func (b Budget) Take(bytes int) {
	if b.Reserve != nil {
		b.Reserve(bytes)
	}
}
