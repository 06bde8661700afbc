package testkit

import (
	"runtime"
	"runtime/metrics"
)

// LiveHeap collects garbage, pools included, and returns the bytes that are left.
func LiveHeap() int {
	runtime.GC()
	return collect()
}

func collect() int {
	runtime.GC()
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return int(live[0].Value.Uint64())
}

// PeakHeap returns the most that work adds to the live heap. It collects without a break meanwhile, so nothing else
// in the process may be at work. What is allocated during a collection counts as live.
func PeakHeap(work func()) int {
	before, ended, peak := LiveHeap(), make(chan struct{}), make(chan int, 1)
	go func() {
		for most := before; ; {
			select {
			case <-ended:
				peak <- max(most, collect())
				return
			default:
				most = max(most, collect())
			}
		}
	}()
	func() {
		defer close(ended)
		work()
	}()
	return <-peak - before
}
