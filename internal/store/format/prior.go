package format

import (
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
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

// EncodePrior writes a prior with its very basis.
func EncodePrior(of *model.Prior) ([]byte, error) {
	p := of.Save()
	blocks := Each(p.Blocks, func(b model.SavedBlock) block { return block{b.Rows, (*dense)(b.Double), (*Matrix[float32])(b.Single)} })
	return Encode(prior{N: p.N, Gamma: p.Gamma, Structure: p.Structure, Side: p.Side, RowOf: p.RowOf, Starts: p.Starts, Blocks: blocks})
}

// DecodePrior is the inverse of EncodePrior.
func DecodePrior(encoded []byte) (*model.Prior, error) {
	p, err := Decode[prior](encoded)
	if err != nil {
		return nil, err
	}
	blocks := Each(p.Blocks, func(b block) model.SavedBlock {
		return model.SavedBlock{Rows: b.Rows, Double: (*linalg.Dense)(b.Double), Single: (*linalg.Matrix[float32])(b.Single)}
	})
	return model.SavedPrior{N: p.N, Gamma: p.Gamma, Structure: p.Structure, Side: p.Side, RowOf: p.RowOf, Starts: p.Starts, Blocks: blocks}.Restore()
}
