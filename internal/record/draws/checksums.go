package draws

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"sync"

	"gradlab/internal/linalg"
)

// A chunk's rows, one for each component, are checked in blocks, so that reading a few of them stays cheap.
//
// A full chunk never changes, and its blocks' checksums follow it in the file. A partly filled one is written again as it
// grows, and a crash can leave any mixture of those writes. So its checksums cover only the draws so far, which are the
// same in all of them, and they are kept in the index, which is saved wholly or not at all.

const (
	// blockBytes is the least size of a block, but for a chunk's last. It is part of the stored format.
	blockBytes    = 1024
	checksumBytes = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func rowsPerBlock(rowBytes int) int { return (blockBytes + rowBytes - 1) / rowBytes }

// checksumsBytes is the size of the checksums of a chunk's first rows.
func checksumsBytes(rows, rowBytes int) int {
	perBlock := rowsPerBlock(rowBytes)
	return (rows + perBlock - 1) / perBlock * checksumBytes
}

func (s *chunked[T]) rowBytes() int { return s.perChunk * linalg.SizeOf[T]() }

// filled counts the draws in a chunk.
func (s *chunked[T]) filled(index int) int { return min(s.perChunk, s.length-index*s.perChunk) }

// appendChecksums takes whole blocks of a chunk, from row first. Each checksum depends on the store and the block's place in it,
// so that sound bytes in the wrong place or from another run do not pass.
func (s *chunked[T]) appendChecksums(sums, rows []byte, index, first int) []byte {
	rowBytes, usedBytes := s.rowBytes(), s.filled(index)*linalg.SizeOf[T]()
	perBlock := rowsPerBlock(rowBytes)
	for row := first; len(rows) > 0; row += perBlock {
		block := rows[:min(len(rows), perBlock*rowBytes)]
		sum := s.salt + uint32(index*s.width+row)
		if usedBytes == rowBytes {
			sum = crc32.Update(sum, castagnoli, block)
		} else {
			for at := 0; at < len(block); at += rowBytes {
				sum = crc32.Update(sum, castagnoli, block[at:at+usedBytes])
			}
		}
		sums, rows = binary.LittleEndian.AppendUint32(sums, sum), rows[len(block):]
	}
	return sums
}

// writeLast puts the last chunk in the file.
func (s *chunked[T]) writeLast() error {
	last := len(s.chunks) - 1
	content := linalg.Bytes(s.chunks[last])
	if s.offsets[last] == unplaced {
		s.offsets[last] = s.file.place(len(content) + s.trailerBytes())
	}
	if err := s.file.write(content, s.offsets[last]); err != nil || s.salt == unchecked {
		return err
	}
	sums := s.appendChecksums(make([]byte, 0, s.trailerBytes()), content, last, 0)
	s.partial = nil
	if s.filled(last) < s.perChunk {
		s.partial = sums
	}
	// A partly filled chunk's are not read from there, but writing them takes the file to its End.
	return s.file.write(sums, s.offsets[last]+int64(len(content)))
}

// trailerBytes is the room for checksums after each chunk.
func (s *chunked[T]) trailerBytes() int {
	if s.salt == unchecked {
		return 0
	}
	return checksumsBytes(s.width, s.rowBytes())
}

// wholeBlocks widens the rows [first, end) to the blocks that they lie in.
func (s *chunked[T]) wholeBlocks(first, end int) (int, int) {
	perBlock := rowsPerBlock(s.rowBytes())
	return first / perBlock * perBlock, min(s.width, (end+perBlock-1)/perBlock*perBlock)
}

var checksumBuffers = sync.Pool{New: func() any { return new([]byte) }}

// readChunk fills dst with whole blocks of a chunk, from row first, and checks them.
func (s *chunked[T]) readChunk(dst []T, index, first int) error {
	content, offset := linalg.Bytes(dst), s.offsets[index]
	if err := s.file.read(content, offset+int64(first*s.rowBytes())); err != nil || s.salt == unchecked {
		return err
	}
	buffer := checksumBuffers.Get().(*[]byte)
	defer checksumBuffers.Put(buffer)
	*buffer = s.appendChecksums((*buffer)[:0], content, index, first)
	size, skipped := len(*buffer), checksumsBytes(first, s.rowBytes())
	if s.filled(index) < s.perChunk {
		*buffer = append(*buffer, s.partial[skipped:skipped+size]...)
	} else {
		*buffer = append(*buffer, make([]byte, size)...)
		if err := s.file.read((*buffer)[size:], offset+int64(s.chunkBytes()+skipped)); err != nil {
			return err
		}
	}
	if found, wanted := (*buffer)[:size], (*buffer)[size:]; !bytes.Equal(found, wanted) {
		return s.file.Damaged("does not match its checksums")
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
			chunk = make([]T, s.width*s.perChunk)
		}
		if err := s.readChunk(chunk, index, 0); err != nil {
			return err
		}
	}
	return nil
}
