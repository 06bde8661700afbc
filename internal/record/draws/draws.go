// Package draws stores chains' draws by component: in a lasting file, or in memory up to a budget and then on disk.
package draws

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gradlab/internal/linalg"
)

// Store is a growing list of draws. Any number of goroutines may read while one appends.
type Store interface {
	// Append adds a draw for each row.
	Append(rows linalg.Dense) error
	// Read sets dst[c][k] to component first+c of draw from + k·step.
	Read(dst linalg.Dense, first, from, step int) error
	// SetCapacity changes the number of draws that the store is to have.
	SetCapacity(draws int)
	// Save writes every draw to a lasting file, and Load fills an empty store from there.
	Save() (Index, error)
	Load(Index) error
	// Check reads all that is on disk, for damage. Read finds it too, in what it reads.
	Check() error
}

// New returns a store for up to capacity draws of the given width, held as float32 if single.
func (f *File) New(width, capacity int, single bool) Store {
	if single {
		return newChunked[float32](f, width, capacity)
	}
	return newChunked[float64](f, width, capacity)
}

// chunked keeps draws in chunks of consecutive draws. Within a chunk each component is contiguous,
// so that a block of components takes one read for each chunk.
type chunked[T linalg.Float] struct {
	file                      *File
	width, capacity, perChunk int

	mu sync.RWMutex
	// saved counts the draws that Save has seen.
	length, saved int
	// chunks has nil for one that is on disk alone. The last may be partly filled.
	chunks  [][]T
	offsets []int64
	spare   []T
	// salt and partial are as in Index. partial is for the last chunk as it was last written.
	salt    uint32
	partial []uint32
}

func drawsPerChunk(drawBytes, capacity int) int {
	const chunkBytes = 128 << 10 // small enough to be filled within the cache
	// A short store has short chunks, but not so short that it is slow if it grows.
	return max(min(chunkBytes/drawBytes&^15, 1008, capacity), min(32, 8*max(capacity, 1)))
}

// Bytes is the memory that a store on disk holds while it is filled, for draws of this many bytes: its open chunk,
// and its index and that chunk's checksums, with the copies that a checkpoint makes.
func Bytes(drawBytes, capacity int) int {
	const perIndexEntry, perBlock = 96, 6 * checksumBytes
	if capacity == 0 {
		return 0
	}
	perChunk := drawsPerChunk(drawBytes, capacity)
	return perChunk*drawBytes + perBlock*(1+perChunk*drawBytes/blockBytes) + perIndexEntry*capacity/perChunk
}

func newChunked[T linalg.Float](f *File, width, capacity int) *chunked[T] {
	perChunk := drawsPerChunk(width*linalg.SizeOf[T](), capacity)
	s := &chunked[T]{file: f, width: width, capacity: capacity, perChunk: perChunk, salt: 1 + rand.Uint32N(math.MaxUint32)}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.releases = append(f.releases, s.release)
	return s
}

func (s *chunked[T]) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.chunks)
	s.spare = nil
}

func (s *chunked[T]) SetCapacity(draws int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.capacity = draws
}

func (s *chunked[T]) Append(rows linalg.Dense) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for rows.Rows > 0 {
		filled := s.length % s.perChunk
		chunk, err := s.open()
		if err != nil {
			return err
		}
		count := min(rows.Rows, s.perChunk-filled)
		linalg.Transpose(linalg.Matrix[T]{Rows: s.width, Cols: count, Stride: s.perChunk, Data: chunk[filled:]}, rows.RowRange(0, count))
		s.length += count
		rows = rows.RowRange(count, rows.Rows)
		if filled+count == s.perChunk || s.length == s.capacity {
			if err := s.seal(); err != nil {
				return err
			}
		}
	}
	return nil
}

// open returns the chunk that the next draw goes to.
func (s *chunked[T]) open() ([]T, error) {
	index := s.length / s.perChunk
	if index == len(s.chunks) {
		s.chunks, s.offsets = append(s.chunks, nil), append(s.offsets, unplaced)
	}
	if s.chunks[index] == nil {
		chunk := s.spare
		s.spare = nil
		if chunk == nil {
			chunk = make([]T, s.roomFor(s.width))
		}
		if s.offsets[index] != unplaced {
			if err := s.readRows(chunk, index, 0, s.width); err != nil {
				return nil, err
			}
		}
		s.chunks[index] = chunk
	}
	return s.chunks[index], nil
}

// seal keeps the last chunk in memory if the budget allows, and moves it to the file if not.
func (s *chunked[T]) seal() error {
	last := len(s.chunks) - 1
	if s.file.hold(int64(s.width * s.rowBytes())) {
		return nil
	}
	if err := s.writeLast(); err != nil {
		return err
	}
	s.spare, s.chunks[last] = s.chunks[last], nil
	if s.length == s.capacity {
		s.spare = nil
	}
	return nil
}

func (s *chunked[T]) Save() (Index, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if last := len(s.chunks) - 1; s.length > s.saved && s.chunks[last] != nil {
		if err := s.writeLast(); err != nil {
			return Index{}, err
		}
	}
	s.saved = s.length
	return Index{s.length, s.perChunk, s.storedBytes(s.width), slices.Clone(s.offsets), s.salt, s.partial}, nil
}

func (s *chunked[T]) Load(index Index) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.perChunk = max(1, index.PerChunk)
	if index.Draws == 0 { // even a store of an older format can have checksums from its start
		return nil
	}
	s.salt, s.partial = index.Salt, index.Partial
	lacksChecksums := index.Draws%s.perChunk != 0 && len(index.Partial) != s.blocks(s.width)
	if index.ChunkBytes != s.storedBytes(s.width) || len(index.Offsets) != (index.Draws+s.perChunk-1)/s.perChunk || lacksChecksums {
		return errors.New("its draws do not have the shape of its model")
	}
	s.length, s.saved, s.offsets, s.chunks = index.Draws, index.Draws, index.Offsets, make([][]T, len(index.Offsets))
	return nil
}

// Read goes through wide draws some components at a time, since it fetches each from all the draws of a chunk.
func (s *chunked[T]) Read(dst linalg.Dense, first, from, step int) error {
	const componentsAtOnce = 1 << 13
	for top := 0; top < dst.Rows; top += componentsAtOnce {
		if err := s.read(dst.RowRange(top, min(top+componentsAtOnce, dst.Rows)), first+top, from, step); err != nil {
			return err
		}
	}
	return nil
}

func (s *chunked[T]) read(dst linalg.Dense, first, from, step int) error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if last := from + (dst.Cols-1)*step; dst.Cols > 0 && last >= s.length {
		return fmt.Errorf("draw %d of %d does not exist", last+1, s.length)
	}
	buffer := buffers.Get().(*readBuffer)
	defer buffers.Put(buffer)
	for k := 0; k < dst.Cols; {
		index, offset := (from+k*step)/s.perChunk, (from+k*step)%s.perChunk
		count := min(dst.Cols-k, (s.perChunk-offset+step-1)/step)
		block := s.chunks[index]
		if block != nil {
			block = block[first*s.perChunk:]
		} else {
			var err error
			if block, err = s.fetch(buffer, index, first, first+dst.Rows); err != nil {
				return err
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
