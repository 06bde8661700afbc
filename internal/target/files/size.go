package files

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"gradlab/internal/engine/model"
	"gradlab/internal/num"
)

// mostPlain is the most elements of a grid's U that are written beside its blocks, which are an eighth of its size.
const mostPlain = 1 << 22

// MemoryBytes is the most memory that writing a model's files takes.
func MemoryBytes(m *model.Model) int {
	const perValue, buffers, largestGrid = 400, 2 << 20, 32 << 20
	bytes := buffers + perValue*(m.N()+m.Rank()+m.Inputs.Cols)
	if m.Prior.Structure == "grid" {
		bytes += largestGrid
	}
	return bytes
}

// Bytes is about the size of a model's files. On a sketch of a prior it is the least that they can come to.
func Bytes(m *model.Model) int {
	const binary, digits = 8, 22
	held := m.Prior.Bytes() / 8 // the elements of U, or of a grid's blocks
	if m.Prior.Single {
		held *= 2
	}
	elements := m.Prior.N * len(m.Prior.Gamma)
	bytes := binary * (min(held, elements) + m.Inputs.Rows*m.Inputs.Cols)
	if !m.Family.IsScript() {
		bytes += digits * min(held, elements)
	}
	if m.Prior.Structure == "grid" && elements <= mostPlain {
		bytes += binary * elements
	}
	return bytes
}

// CheckSize refuses a model whose files would not fit in so many bytes. The room is named as in "the disk has".
func CheckSize(m *model.Model, most int, room string) error {
	if bytes := Bytes(m); bytes > most {
		return fmt.Errorf("the target's files need about %s, since U has %s rows and %s columns or more, and %s %s",
			humanize.Bytes(uint64(bytes)), num.Count(m.Prior.N), num.Count(len(m.Prior.Gamma)), room, humanize.Bytes(uint64(most)))
	}
	return nil
}
