// Package watch follows files of draws while some program writes them.
//
// One goroutine looks at the files and reads their new bytes, so that counts and traces follow at once. Another
// renews the diagnostics, which cost more as the draws grow, and so come less often. Package chains says what the
// rows mean.
package watch

import (
	"context"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"gradlab/internal/crash"
)

// lookInterval is the time between looks. Polling works on every system, and on a cluster's shared disk too.
const lookInterval = 100 * time.Millisecond

// Watcher has all that is known of the files. Any number of goroutines may use it.
type Watcher struct {
	paths []string
	// memory bounds the bytes of the draws that are kept.
	memory int
	now    func() time.Time

	// Only the goroutine that looks uses these.
	found    []string
	nextList time.Time

	mu    sync.Mutex
	files []*file
	// members are the files of the model that is shown, and unlisted counts those beyond the limit.
	members  []*file
	unlisted int
	// version changes with the members' rows, and behind says that some bytes are still to be read.
	version int
	behind  bool
	figures *figures
}

// New takes files, folders and patterns, which need not exist yet, and the most bytes of draws to keep.
func New(paths []string, memory int) *Watcher {
	return &Watcher{paths: paths, memory: memory, now: time.Now, figures: &figures{}}
}

// Run follows the files until the context ends.
func (w *Watcher) Run(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	repeat := func(step func() (again bool)) {
		group.Go(func() error {
			return crash.Guard(func() error {
				for ctx.Err() == nil {
					if !step() {
						time.Sleep(lookInterval)
					}
				}
				return nil
			})
		})
	}
	repeat(w.look)
	repeat(func() bool {
		w.renewIfDue(ctx)
		return false
	})
	return group.Wait()
}

// look reads some of what is new in each file, and says whether more is waiting.
func (w *Watcher) look() (behind bool) {
	if began := w.now(); !began.Before(w.nextList) {
		w.found = list(w.paths)
		w.nextList = w.now().Add(20 * w.now().Sub(began)) // a folder may have very many files
	}
	files, unlisted := w.filesAt(w.found)
	for _, f := range files {
		behind = w.lookAt(f) || behind
	}

	w.mu.Lock()
	defer w.mu.Unlock()
	members := membersOf(files)
	if !slices.Equal(members, w.members) {
		w.version++
	}
	w.files, w.members, w.unlisted, w.behind = files, members, unlisted, behind
	w.keepWithinMemory()
	return behind
}

// change alters a file, under the lock.
func (w *Watcher) change(f *file, alter func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	alter()
	if slices.Contains(w.members, f) {
		w.version++
	}
}

// keepWithinMemory has the largest files forget their oldest rows.
func (w *Watcher) keepWithinMemory() {
	for w.bytes() > w.memory {
		largestFirst := slices.SortedFunc(slices.Values(w.files), func(a, b *file) int { return b.draws.Bytes() - a.draws.Bytes() })
		if !slices.ContainsFunc(largestFirst, func(f *file) bool { return f.draws.Forget() }) {
			return
		}
		w.version++
	}
}

func (w *Watcher) bytes() (sum int) {
	for _, f := range w.files {
		sum += f.draws.Bytes()
	}
	return sum
}
