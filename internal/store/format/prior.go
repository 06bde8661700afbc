package format

import (
	"io"

	"gradlab/internal/engine/model"
)

type prior struct {
	N         int       `cbor:"N"`
	Gamma     []float64 `cbor:"Gamma"`
	Structure string    `cbor:"Structure"`
	Blocks    []block   `cbor:"Blocks"`
	Side      int       `cbor:"Side"`
	RowOf     []int     `cbor:"RowOf"`
	Starts    []int     `cbor:"Starts"`
}

type block struct {
	Rows   int              `cbor:"Rows"`
	Double *dense           `cbor:"Double"`
	Single *Matrix[float32] `cbor:"Single"`
}

// WritePrior writes a prior with its very basis, which it does not copy.
func WritePrior(w io.Writer, of *model.Prior) error {
	p := of.Save()
	var matrices []anyMatrix
	blocks := Each(p.Blocks, func(b model.SavedBlock) block {
		if b.Single != nil {
			matrices = append(matrices, Matrix[float32](*b.Single))
			return block{Rows: b.Rows, Single: &Matrix[float32]{}}
		}
		matrices = append(matrices, dense(*b.Double))
		return block{Rows: b.Rows, Double: &dense{}}
	})
	return writeStream(w, prior{N: p.N, Gamma: p.Gamma, Structure: p.Structure, Side: p.Side, RowOf: p.RowOf, Starts: p.Starts, Blocks: blocks}, matrices)
}

// ReadPrior is the inverse of WritePrior, for a stream of this size.
func ReadPrior(r io.Reader, size int) (*model.Prior, error) {
	read, err := readStream[prior](r, size)
	if err != nil {
		return nil, err
	}
	p := read.outline
	blocks := Each(p.Blocks, func(b block) model.SavedBlock {
		saved := model.SavedBlock{Rows: b.Rows}
		if b.Single != nil && len(read.singles) > 0 {
			saved.Single, read.singles = &read.singles[0], read.singles[1:]
		} else if b.Double != nil && len(read.doubles) > 0 {
			saved.Double, read.doubles = &read.doubles[0], read.doubles[1:]
		}
		return saved
	})
	return model.SavedPrior{N: p.N, Gamma: p.Gamma, Structure: p.Structure, Side: p.Side, RowOf: p.RowOf, Starts: p.Starts, Blocks: blocks}.Restore()
}
