//go:build !linux && !darwin

package clock

import "time"

// Thread falls back on the wall clock: Windows counts a thread's time in ticks longer than a segment.
func Thread() time.Duration { return Wall() }

// ThreadCountsWaiting says that Thread goes on while its thread sleeps.
const ThreadCountsWaiting = true
