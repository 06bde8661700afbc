//go:build !windows

package clock

import "time"

var epoch = time.Now()

// Wall is the time that has passed, whatever the thread was doing.
func Wall() time.Duration { return time.Since(epoch) }
