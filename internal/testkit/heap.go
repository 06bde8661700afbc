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

// collect leaves out what is allocated while it goes on, which the collector takes for live. So it never reads too high.
func collect() int {
	read := func(name string) int {
		sample := []metrics.Sample{{Name: name}}
		metrics.Read(sample)
		return int(sample[0].Value.Uint64())
	}
	const allocated = "/gc/heap/allocs:bytes"
	before := read(allocated)
	runtime.GC()
	return read("/gc/heap/live:bytes") - (read(allocated) - before)
}

// PeakHeap returns the most that work adds to the live heap. It collects without a break meanwhile, so nothing else
// in the process may be at work.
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
