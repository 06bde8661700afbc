package watch

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/turn"
)

// file is one that a path names. It is open only during a look, so that its writer can replace or delete it on any system.
type file struct {
	path  string
	draws *chains.Growing
	// generation counts the times that it has been overwritten.
	generation int
	// fault says why it cannot be opened.
	fault error
	// begun is when its present draws were first seen, and wrote when the last came. pauses are its last two long ones.
	begun, wrote time.Time
	pauses       [2]time.Duration
	grew         bool

	// Only the goroutine that looks uses the rest. latest is from this look, and seen from the last that read the file.
	latest, seen fs.FileInfo
	read         fingerprint
	// shrunk says that it was found shorter at the last look, and checked that its end has been dealt with.
	shrunk, checked bool
	// nextWhole is when a file that is read whole may be read again.
	nextWhole time.Time
}

const leastPatience = time.Second

// patience is how long the file must stand still before no more is expected. It is longer for a program that
// often pauses, or each of its lines would bring on all the work that is due at the end.
func (f *file) patience() time.Duration {
	return min(max(leastPatience, 2*min(f.pauses[0], f.pauses[1])), 30*time.Second)
}

func (f *file) isFinished() bool {
	all := f.draws.Chains()
	return all != nil && !slices.ContainsFunc(all, func(c chains.Chain) bool { return !c.Finished })
}

// lookAt reads some of the file's new bytes, and says whether more are waiting.
func (w *Watcher) lookAt(f *file) (behind bool) {
	changed := f.seen == nil || !isSameFile(f.seen, f.latest)
	switch {
	case f.latest.Size() < f.read.length && !f.shrunk:
		f.shrunk = true // a program that saves all its draws again will soon have written as much
		return false
	case changed && w.now().Before(f.nextWhole):
		return false
	case !changed && f.fault == nil && (f.read.length == f.latest.Size() || f.draws.IsRefused() || !f.nextWhole.IsZero()):
		w.settle(f)
		return false
	}
	f.shrunk = false
	if changed {
		w.change(f, func() { f.noteWrite(w.now()) })
	}
	err := f.open(func(source *os.File) (err error) {
		behind, err = w.readMore(f, source, changed)
		return err
	})
	if f.seen = f.latest; (err == nil) != (f.fault == nil) {
		w.change(f, func() { f.fault = err })
	}
	return behind
}

func (f *file) open(use func(*os.File) error) error {
	if !f.latest.Mode().IsRegular() {
		return errors.New("this is a pipe or a device; have the program write to a file")
	}
	source, err := os.Open(f.path)
	if err != nil {
		return errors.Unwrap(err) // whose text does not repeat the path
	}
	defer source.Close()
	return use(source)
}

func (f *file) noteWrite(now time.Time) {
	if f.seen == nil {
		if f.wrote = f.latest.ModTime(); f.wrote.After(now) { // by another machine's clock
			f.wrote = now
		}
		f.begun = f.wrote
	} else {
		if pause := now.Sub(f.wrote); pause >= leastPatience {
			f.pauses = [2]time.Duration{f.pauses[1], pause}
		}
		f.wrote, f.grew = now, true
	}
	f.draws.Quiet, f.checked = false, false
}

func (w *Watcher) readMore(f *file, source *os.File, changed bool) (behind bool, err error) {
	const mostAtOnce = 1 << 20 // so that the lock is soon free, and every file has its turn
	// Appending leaves the same file, and a longer one. Anything else earns a check of all that was read.
	if changed && f.read.length > 0 && !f.read.matches(source, !os.SameFile(f.seen, f.latest) || f.latest.Size() <= f.seen.Size()) {
		w.beginAgain(f)
	}
	if f.draws.IsRefused() && f.nextWhole.IsZero() {
		return false, nil
	}
	text := make([]byte, min(mostAtOnce, max(0, f.latest.Size()-f.read.length)))
	n, err := source.ReadAt(text, f.read.length)
	if err != nil && !errors.Is(err, io.EOF) {
		return false, err
	}
	if f.read.length == 0 && !chains.IsAppendable(text[:n]) {
		w.readWhole(f, source)
		return false, nil
	}
	if !f.nextWhole.IsZero() {
		w.beginAgain(f)
	}
	if f.read.length == 0 && n < 4 {
		return false, nil // too few to tell its kind
	}
	f.read.add(text[:n])
	w.change(f, func() { f.draws.Write(text[:n]) })
	return n == mostAtOnce && f.read.length < f.latest.Size(), nil
}

func (w *Watcher) beginAgain(f *file) {
	w.change(f, func() {
		f.draws, f.generation, f.begun, f.wrote, f.pauses = chains.NewGrowing(f.path), f.generation+1, w.now(), w.now(), [2]time.Duration{}
	})
	f.read, f.nextWhole, f.checked = fingerprint{}, time.Time{}, false
}

// readWhole waits between readings, so that they take a tenth of a core at most.
func (w *Watcher) readWhole(f *file, source io.Reader) {
	began, left := w.now(), w.memory-w.bytes()+f.draws.Bytes()
	draws := chains.ReadWhole(f.path, source, turn.Budget{Reserve: func(bytes int) {
		if left -= bytes; left < 0 {
			turn.Abandon(fmt.Errorf("its draws would pass the limit of %s; raise --memory, or unpack it", humanize.IBytes(uint64(w.memory))))
		}
	}})
	f.nextWhole = w.now().Add(9 * w.now().Sub(began))
	w.change(f, func() { f.draws = draws })
}

// settle deals with a file that has stood still: once when no more is expected, and once when its last line has waited
// long enough for its end.
func (w *Watcher) settle(f *file) {
	const forLineEnd = 3 * time.Second
	silence := w.now().Sub(f.wrote)
	if !f.draws.Quiet && (silence >= f.patience() || f.isFinished()) {
		// The look at each write compared only the two ends.
		overwritten := false
		_ = f.open(func(source *os.File) error { // the next look finds a file that has gone
			overwritten = !f.read.matches(source, true)
			return nil
		})
		if overwritten {
			w.beginAgain(f)
			return
		}
		w.change(f, func() {
			f.draws.Quiet = true
			f.draws.Review()
		})
	}
	if f.draws.Quiet && !f.checked && silence >= forLineEnd {
		f.checked = true
		if f.draws.HasUnended() {
			w.change(f, f.draws.TakeUnended)
		}
	}
}
