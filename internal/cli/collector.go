package cli

import (
	"fmt"
	"os"
	"runtime/debug"
)

// tuneCollector keeps a large heap tight, which is cheap since it is mostly numbers. The ballast is never touched,
// so it takes no memory; while it is kept alive, a small heap is not collected at every segment.
func tuneCollector() (ballast []byte) {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	debug.SetGCPercent(50)
	return make([]byte, 128<<20)
}

// memoryFlag bounds the memory of all runs and jobs.
type memoryFlag struct {
	Memory float64 `help:"Memory for computing, in GiB, of which one run may take five sixths (default: 3). Allow the program 1 GiB more." default:"3" placeholder:"GIB"`
}

func (f memoryFlag) bytes() int { return int(f.Memory * (1 << 30)) }

// apply has the collector work harder as the heap nears the bound, since it would otherwise let it grow by half again.
func (f memoryFlag) apply() error {
	const least, most, headroom = 0.25, 4096, 384 << 20
	if ok := f.Memory >= least && f.Memory <= most; !ok {
		return fmt.Errorf("--memory: takes GiB from %g to %d, not %g", least, most, f.Memory)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(f.bytes() + headroom))
	}
	return nil
}
