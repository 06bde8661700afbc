package draws

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"sync"

	"gradlab/internal/linalg"
)

// In the file, a chunk's rows, one for each component, lie in blocks that each end with a checksum. So a few components
// still take one short read.
//
// A partly filled chunk is written again as it grows, and a crash can leave any mixture of those writes. So its checksums
// cover only the draws so far, which are the same in all of them, and they are taken from the index, which is saved wholly
// or not at all.

// These are part of the stored format.
const (
	// blockBytes is the least size of a block's rows, but for a chunk's last block.
	blockBytes    = 1024
	checksumBytes = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (s *chunked[T]) rowBytes() int { return s.perChunk * linalg.SizeOf[T]() }

func (s *chunked[T]) rowsPerBlock() int { return (blockBytes + s.rowBytes() - 1) / s.rowBytes() }

// blocks counts the checksums that this many rows have.
func (s *chunked[T]) blocks(rows int) int {
	if s.salt == unchecked {
		return 0
	}
	return (rows + s.rowsPerBlock() - 1) / s.rowsPerBlock()
}

// storedBytes is the room that this many rows take in the file.
func (s *chunked[T]) storedBytes(rows int) int {
	return rows*s.rowBytes() + s.blocks(rows)*checksumBytes
}

// roomFor is the length of a buffer that can take this many rows as they are in the file.
func (s *chunked[T]) roomFor(rows int) int { return rows*s.perChunk + s.blocks(rows) }

// wholeBlocks widens the rows [first, end) to the blocks that they lie in.
func (s *chunked[T]) wholeBlocks(first, end int) (int, int) {
	perBlock := s.rowsPerBlock()
	return first / perBlock * perBlock, min(s.width, (end+perBlock-1)/perBlock*perBlock)
}

func (s *chunked[T]) isFull(index int) bool { return s.length >= (index+1)*s.perChunk }

// checksum depends on the store and the block's place in it, so that sound bytes in the wrong place or from another run do not pass.
func (s *chunked[T]) checksum(rows []byte, index, block int) uint32 {
	sum := s.salt + uint32(index*s.width+block)
	if s.isFull(index) {
		return crc32.Update(sum, castagnoli, rows)
	}
	for row := range slices.Chunk(rows, s.rowBytes()) {
		sum = crc32.Update(sum, castagnoli, row[:s.length%s.perChunk*linalg.SizeOf[T]()])
	}
	return sum
}

var writeBuffers = sync.Pool{New: func() any { return new([]byte) }}

// writeLast puts the last chunk in the file. A large one goes in pieces, so that it is not held twice.
func (s *chunked[T]) writeLast() error {
	const pieceBytes = 256 << 10
	last := len(s.chunks) - 1
	if s.offsets[last] == unplaced {
		s.offsets[last] = s.file.place(s.storedBytes(s.width))
	}
	content, offset := linalg.Bytes(s.chunks[last][:s.width*s.perChunk]), s.offsets[last]
	if s.salt == unchecked {
		return s.file.write(content, offset)
	}

	piece := writeBuffers.Get().(*[]byte)
	defer writeBuffers.Put(piece)
	*piece, s.partial = (*piece)[:0], nil
	for block, size := 0, s.rowsPerBlock()*s.rowBytes(); len(content) > 0; block++ {
		rows := content[:min(size, len(content))]
		sum := s.checksum(rows, last, block)
		if !s.isFull(last) {
			s.partial = append(s.partial, sum)
		}
		*piece, content = binary.LittleEndian.AppendUint32(append(*piece, rows...), sum), content[len(rows):]
		if len(*piece) >= pieceBytes || len(content) == 0 {
			if err := s.file.write(*piece, offset); err != nil {
				return err
			}
			*piece, offset = (*piece)[:0], offset+int64(len(*piece))
		}
	}
	return nil
}

// readRows checks the rows [first, end) of a chunk, which are whole blocks, and leaves them side by side in dst.
// That needs roomFor them.
func (s *chunked[T]) readRows(dst []T, index, first, end int) error {
	stored := linalg.Bytes(dst)[:s.storedBytes(end-first)]
	if err := s.file.read(stored, s.offsets[index]+int64(s.storedBytes(first))); err != nil || s.salt == unchecked {
		return err
	}
	checked := stored[:0]
	for block, size := s.blocks(first), s.rowsPerBlock()*s.rowBytes(); len(stored) > 0; block++ {
		rows := stored[:min(size, len(stored)-checksumBytes)]
		want := binary.LittleEndian.Uint32(stored[len(rows):])
		if !s.isFull(index) {
			want = s.partial[block]
		}
		if s.checksum(rows, index, block) != want {
			return s.file.Damaged("does not match its checksums")
		}
		checked, stored = append(checked, rows...), stored[len(rows)+checksumBytes:]
	}
	return nil
}

func (s *chunked[T]) Check() error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var chunk []T
	for index, held := range s.chunks {
		if held != nil || s.salt == unchecked {
			continue
		}
		if chunk == nil {
			chunk = make([]T, s.roomFor(s.width))
		}
		if err := s.readRows(chunk, index, 0, s.width); err != nil {
			return err
		}
	}
	return nil
}
