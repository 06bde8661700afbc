package draws

// Index says where a store's draws lie in its file, and how to check them.
type Index struct {
	Draws, PerChunk, ChunkBytes int
	Offsets                     []int64
	// Salt goes into every checksum of the store's. TrailerBytes is the room for them after each chunk.
	Salt         uint32
	TrailerBytes int
	// Partial has the checksums of the last chunk, if it is partly filled.
	Partial []byte
}

// unchecked is the salt of a store that was begun in format 1, 2 or 3.
const unchecked = 0

// Checked says whether the draws have checksums.
func (i Index) Checked() bool { return i.Salt != unchecked }

// End is where the store's place in the file ends.
func (i Index) End() int64 {
	if len(i.Offsets) == 0 {
		return 0
	}
	return i.Offsets[len(i.Offsets)-1] + int64(i.ChunkBytes+i.TrailerBytes)
}
