package draws

import (
	"slices"
	"sync"
	"unsafe"

	"gradlab/internal/linalg"
)

// readBuffer remembers what it holds, because a reader that takes a few draws at a time asks for the same rows again and
// again, and checking them costs as much as reading them.
type readBuffer struct {
	// values are float64, which aligns them for either precision.
	values []float64
	holds  rowsOfChunk
}

type rowsOfChunk struct {
	store              Store
	index, top, bottom int
}

var buffers = sync.Pool{New: func() any { return new(readBuffer) }}

// fetch returns the rows [first, end) of a chunk that is on disk. They last until the buffer's next use.
func (s *chunked[T]) fetch(buffer *readBuffer, index, first, end int) ([]T, error) {
	top, bottom := s.wholeBlocks(first, end)
	wanted, room := rowsOfChunk{s, index, top, bottom}, s.roomFor(bottom-top)
	buffer.values = slices.Grow(buffer.values, (room*linalg.SizeOf[T]()+7)/8)
	rows := unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(buffer.values))), room)
	if buffer.holds != wanted {
		buffer.holds = rowsOfChunk{}
		if err := s.readRows(rows, index, top, bottom); err != nil {
			return nil, err
		}
		if s.isFull(index) { // so it will never change
			buffer.holds = wanted
		}
	}
	return rows[(first-top)*s.perChunk:], nil
}
