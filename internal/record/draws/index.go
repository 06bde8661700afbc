package draws

// Index says where a store's draws lie in its file, and how to check them.
type Index struct {
	// ChunkBytes includes a chunk's checksums.
	Draws, PerChunk, ChunkBytes int
	Offsets                     []int64
	// Salt goes into every checksum of the store's. Partial has those of the last chunk, if it is partly filled.
	Salt    uint32
	Partial []uint32
}

// unchecked is the salt of a store that was begun in format 1, 2 or 3.
const unchecked = 0

// Checked says whether the draws have checksums.
func (i Index) Checked() bool { return i.Salt != unchecked }

// End is the length of file that the store needs.
func (i Index) End() int64 {
	if len(i.Offsets) == 0 {
		return 0
	}
	return i.Offsets[len(i.Offsets)-1] + int64(i.ChunkBytes)
}
