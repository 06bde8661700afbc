package draws

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
)

// Budget is the memory that temporary files' stores may fill, and the folder that they spill to.
type Budget struct {
	free atomic.Int64
	dir  string
}

// NewBudget returns a budget. An empty dir means the system's temporary folder.
func NewBudget(bytes int, dir string) *Budget {
	b := &Budget{dir: dir}
	b.free.Store(int64(bytes))
	return b
}

// Free is the bytes that are left.
func (b *Budget) Free() int { return int(b.free.Load()) }

// File holds the chunks of one run's stores. A chunk keeps the place that it is first given, and a draw's bytes never
// change, so a write that is cut short harms nothing that was saved.
type File struct {
	// budget is nil for a file that lasts. Its chunks all go to disk, and the system caches them.
	budget *Budget
	path   string
	// nameSynced says that its entry in its folder is on the disk.
	nameSynced bool
	damage     atomic.Pointer[error]

	mu       sync.Mutex
	disk     *os.File
	length   int64
	reserved int64
	closed   bool
	// releases make the stores let go of their chunks, since a run's traces and figures may outlive its draws.
	releases []func()
}

// Temporary returns a file that is made only once the budget is spent, and that Close removes.
func (b *Budget) Temporary() *File { return &File{budget: b} }

// Lasting returns a file that is made at its first write.
func Lasting(path string) *File { return &File{path: path} }

// InMemory returns a temporary file that never spills to disk.
func InMemory() *File { return NewBudget(math.MaxInt, "").Temporary() }

// size is 0 for a file that is missing.
func (f *File) size() int64 {
	info, err := os.Stat(f.path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// ErrDamaged is in every error about a file that no longer holds what was written to it.
var ErrDamaged = errors.New("the draws are damaged")

const cutShort = "is missing or cut short"

// Damaged records a fault of the file's, and returns it as an error that names the file.
func (f *File) Damaged(fault string) error {
	name := "their temporary file"
	if f.budget == nil {
		name = "the file " + filepath.Base(filepath.Dir(f.path)) + "/" + filepath.Base(f.path)
	}
	err := fmt.Errorf("%w: %s %s", ErrDamaged, name, fault)
	f.damage.CompareAndSwap(nil, &err)
	return err
}

// Damage returns the first fault that was found, or nil.
func (f *File) Damage() error {
	if err := f.damage.Load(); err != nil {
		return *err
	}
	return nil
}

// Reopen goes on with a lasting file from the length that was saved. What lies beyond it will be written over.
func (f *File) Reopen(length int64) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.length = length
	if length == 0 {
		return nil
	}
	if f.size() < length {
		return f.Damaged(cutShort)
	}
	return f.open()
}

func (f *File) open() error {
	switch {
	case f.closed:
		return os.ErrClosed
	case f.disk != nil:
	case f.budget == nil:
		disk, err := os.OpenFile(f.path, os.O_RDWR|os.O_CREATE, 0o600)
		if err != nil {
			return err
		}
		f.disk = disk
	default:
		disk, err := os.CreateTemp(f.budget.dir, "gradlab-draws-*")
		if err != nil {
			return err
		}
		f.disk, f.path = disk, disk.Name()
		_ = os.Remove(f.path) // where an open file can be unlinked, even a crash leaves nothing behind
	}
	return nil
}

// hold says whether a chunk of this size may stay in memory.
func (f *File) hold(bytes int64) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.budget == nil || f.closed {
		return false
	}
	if f.budget.free.Add(-bytes) < 0 {
		f.budget.free.Add(bytes)
		return false
	}
	f.reserved += bytes
	return true
}

// unplaced is the offset of a chunk that has not been written.
const unplaced = -1

// place gives a new chunk its offset.
func (f *File) place(bytes int) (offset int64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	offset, f.length = f.length, f.length+int64(bytes)
	return offset
}

func (f *File) write(content []byte, offset int64) error {
	f.mu.Lock()
	err := f.open()
	disk := f.disk
	f.mu.Unlock()
	if err == nil {
		_, err = disk.WriteAt(content, offset)
	}
	if err != nil {
		return fmt.Errorf("cannot write draws to disk: %w", err)
	}
	return nil
}

// read fails for a file that was closed before it had to spill.
func (f *File) read(dst []byte, offset int64) error {
	f.mu.Lock()
	disk := f.disk
	f.mu.Unlock()
	err := os.ErrClosed
	if disk != nil {
		_, err = disk.ReadAt(dst, offset)
	}
	if errors.Is(err, io.EOF) {
		return f.Damaged(cutShort)
	} else if err != nil {
		return fmt.Errorf("cannot read draws from disk: %w", err)
	}
	return nil
}

// Sync returns once what has been written is on the disk. It serves one goroutine at a time.
func (f *File) Sync() error {
	f.mu.Lock()
	disk := f.disk
	f.mu.Unlock()
	if disk == nil {
		return nil
	}
	if !f.nameSynced && f.path != "" {
		SyncFolder(filepath.Dir(f.path))
		f.nameSynced = true
	}
	return disk.Sync()
}

// SyncFolder saves the names of new files. Windows and some file systems neither need nor allow it.
func SyncFolder(path string) {
	if dir, err := os.Open(path); err == nil {
		_, _ = dir.Sync(), dir.Close()
	}
}

// Close frees the budget, the draws that were held under it, and the file.
func (f *File) Close() {
	for _, release := range f.close() {
		release() // a store's lock is taken before the file's
	}
}

func (f *File) close() (releases []func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	if f.disk != nil {
		_ = f.disk.Close() // what is to last has been synced
	}
	if f.budget == nil {
		return nil
	}
	f.budget.free.Add(f.reserved)
	f.reserved = 0
	if f.disk != nil {
		_ = os.Remove(f.path)
	}
	return f.releases
}
