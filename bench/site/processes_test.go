//go:build linux

package site

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// descendants are the processes that one has started, and theirs. This program's are the browser's.
func descendants(pid int) (all []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid)) // the pattern is valid
	for _, list := range lists {
		content, _ := os.ReadFile(list) // it may have ended
		for field := range bytes.FieldsSeq(content) {
			if child, err := strconv.Atoi(string(field)); err == nil {
				all = append(append(all, child), descendants(child)...)
			}
		}
	}
	return all
}

// repeat takes a step again and again, until stop is called.
func repeat(step func()) (stop func()) {
	var stepping sync.WaitGroup
	stopped := make(chan struct{})
	stepping.Go(func() {
		for {
			select {
			case <-stopped:
				return
			default:
				step()
			}
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		stepping.Wait()
	})
}

// slowFourfold stops the browser's processes for 15 ms in every 20. Chromium's own throttling would miss workers.
func slowFourfold() (stop func()) {
	return repeat(func() {
		processes := descendants(os.Getpid())
		signal := func(s syscall.Signal) {
			for _, pid := range processes {
				_ = syscall.Kill(pid, s) // it may have ended
			}
		}
		for range 20 {
			began := time.Now()
			signal(syscall.SIGCONT)
			sleep(5 * time.Millisecond)
			signal(syscall.SIGSTOP)
			sleep(3 * time.Since(began)) // a busy machine wakes this late
		}
		signal(syscall.SIGCONT)
	})
}

// sleep is finer than time.Sleep, which rounds up to a millisecond.
func sleep(d time.Duration) {
	left := syscall.NsecToTimespec(int64(d))
	for syscall.Nanosleep(&left, &left) == syscall.EINTR {
		continue
	}
}

var ownMemory = regexp.MustCompile(`(?:RssAnon|RssShmem|VmSwap):\s*(\d+) kB`)

// watchMemory follows the largest renderer that starts from now on, which holds a tab and all its workers. The others
// are the browser's own. Its memory is what is resident or swapped, without the browser's own code.
func watchMemory() (peakMiB func() float64) {
	earlier, peak := descendants(os.Getpid()), 0.0
	stop := repeat(func() {
		for _, pid := range descendants(os.Getpid()) {
			command, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", pid)) // it may have ended
			if slices.Contains(earlier, pid) || !bytes.Contains(command, []byte("--type=renderer")) {
				continue
			}
			total := 0.0
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
			for _, found := range ownMemory.FindAllSubmatch(status, -1) {
				kiB, _ := strconv.ParseFloat(string(found[1]), 64) // it is digits
				total += kiB / 1024
			}
			peak = max(peak, total)
		}
		time.Sleep(200 * time.Millisecond)
	})
	return func() float64 {
		stop()
		return peak
	}
}
