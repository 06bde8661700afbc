//go:build !linux && !darwin

package engine

import "time"

var epoch = time.Now()

// threadTime falls back on the wall clock: Windows counts a thread's time in ticks longer than a segment.
func threadTime() time.Duration { return time.Since(epoch) }
