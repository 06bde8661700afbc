// Package draws stores a chain's draws by component, in memory while a budget lasts and on disk after that.
package draws

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"unsafe"

	"gradlab/internal/linalg"
)

// Budget is the memory that a set of stores may fill, and the folder that they spill to.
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

func (b *Budget) take(bytes int) bool {
	if b.free.Add(-int64(bytes)) >= 0 {
		return true
	}
	b.free.Add(int64(bytes))
	return false
}

// Store is a growing list of draws. Any number of goroutines may read while one appends.
type Store interface {
	// Append adds a draw for each row.
	Append(rows linalg.Dense) error
	// Read sets dst[c][k] to component first+c of draw from + k·step.
	Read(dst linalg.Dense, first, from, step int) error
	// Close frees the memory and the file. Reads and appends fail after it.
	Close()
}

// New returns a store for up to capacity draws of the given width, held as float32 if single.
func (b *Budget) New(width, capacity int, single bool) Store {
	if single {
		return newChunked[float32](b, width, capacity)
	}
	return newChunked[float64](b, width, capacity)
}

// chunked keeps draws in chunks of consecutive draws. Within a chunk each component is contiguous,
// so that a block of components takes one read for each chunk.
type chunked[T linalg.Float] struct {
	budget          *Budget
	width, perChunk int

	mu     sync.RWMutex
	length int
	closed bool
	// chunks has nil for one that is on disk. The last may be partly filled.
	chunks   [][]T
	reserved int
	file     *os.File
	spare    []T
}

func newChunked[T linalg.Float](b *Budget, width, capacity int) *chunked[T] {
	const chunkBytes = 128 << 10 // small enough to be filled within the cache
	perChunk := min(max(chunkBytes/(width*linalg.SizeOf[T]())&^15, 32), 1008, max(capacity, 1))
	return &chunked[T]{budget: b, width: width, perChunk: perChunk}
}

func (s *chunked[T]) Append(rows linalg.Dense) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return os.ErrClosed
	}
	for rows.Rows > 0 {
		filled := s.length % s.perChunk
		if filled == 0 {
			if s.spare == nil {
				s.spare = make([]T, s.width*s.perChunk)
			}
			s.chunks, s.spare = append(s.chunks, s.spare), nil
		}
		count := min(rows.Rows, s.perChunk-filled)
		open := linalg.Matrix[T]{Rows: s.width, Cols: count, Stride: s.perChunk, Data: s.chunks[len(s.chunks)-1][filled:]}
		linalg.Transpose(open, rows.RowRange(0, count))
		s.length += count
		rows = rows.RowRange(count, rows.Rows)
		if filled+count == s.perChunk {
			if err := s.seal(); err != nil {
				return fmt.Errorf("cannot write draws to disk: %w", err)
			}
		}
	}
	return nil
}

// seal keeps the last chunk in memory if the budget allows, and moves it to the file if not.
func (s *chunked[T]) seal() (err error) {
	last := len(s.chunks) - 1
	content := asBytes(s.chunks[last])
	if s.budget.take(len(content)) {
		s.reserved += len(content)
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.budget.dir, "gradlab-draws-*"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can be unlinked, even a crash leaves nothing behind
	}
	if _, err := s.file.WriteAt(content, int64(last*len(content))); err != nil {
		return err
	}
	s.spare, s.chunks[last] = s.chunks[last], nil
	return nil
}

func (s *chunked[T]) Read(dst linalg.Dense, first, from, step int) error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.closed {
		return os.ErrClosed
	}
	if last := from + (dst.Cols-1)*step; dst.Cols > 0 && last >= s.length {
		return fmt.Errorf("draw %d of %d does not exist", last+1, s.length)
	}
	var fromDisk []T
	for k := 0; k < dst.Cols; {
		index, offset := (from+k*step)/s.perChunk, (from+k*step)%s.perChunk
		count := min(dst.Cols-k, (s.perChunk-offset+step-1)/step)
		block := s.chunks[index]
		if block != nil {
			block = block[first*s.perChunk:]
		} else {
			if fromDisk == nil {
				fromDisk = make([]T, dst.Rows*s.perChunk)
			}
			block = fromDisk
			if _, err := s.file.ReadAt(asBytes(block), int64((index*s.width+first)*s.perChunk*linalg.SizeOf[T]())); err != nil {
				return fmt.Errorf("cannot read draws from disk: %w", err)
			}
		}
		for c := range dst.Rows {
			to, values := dst.Row(c)[k:k+count], block[c*s.perChunk+offset:]
			if step == 1 {
				linalg.Convert(to, values[:count])
				continue
			}
			for i := range to {
				to[i] = float64(values[i*step])
			}
		}
		k += count
	}
	return nil
}

func (s *chunked[T]) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file != nil {
		// The draws are being thrown away, so there is nothing that an error could lose.
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	s.budget.free.Add(int64(s.reserved))
	s.closed, s.chunks, s.spare, s.file, s.reserved = true, nil, nil, nil, 0
}

func asBytes[T linalg.Float](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*linalg.SizeOf[T]())
}
