package linalg

import "sync"

// Block sizes that keep a strip of b in the first-level cache and a block of a in the second.
const (
	gemmDepth = 192
	gemmRows  = 96
)

// stripsInTurn take a few milliseconds.
const stripsInTurn = 256

// GemmBytes is the scratch space of a product with this many columns, over this depth.
func GemmBytes(columns, depth int) int { return 8 * (Pad(columns) + gemmRows) * min(depth, gemmDepth) }

var packings = sync.Pool{New: func() any { return new([]float64) }}

// Product describes the term that Gemm adds.
type Product struct {
	Subtract   bool
	TransposeB bool
	// LowerOnly lets Gemm skip tiles wholly above c's diagonal, and UpperOnly those wholly below.
	LowerOnly, UpperOnly bool
	Yield                Yield
}

// Gemm adds a·b to c, or the variant that p describes.
func Gemm(c, a, b Dense, p Product) {
	width := tileWidth()
	strips := (c.Cols + width - 1) / width
	buffer := packings.Get().(*[]float64)
	defer packings.Put(buffer)
	if need := (strips*min(gemmDepth, a.Cols) + gemmRows) * width; len(*buffer) < need {
		*buffer = NewDense(1, need).Data
	}
	edge := Dense{gemmRows, width, width, *buffer}

	for k := 0; k < a.Cols; k += gemmDepth {
		depth := min(gemmDepth, a.Cols-k)
		strip := func(s int) Dense { return Dense{depth, width, width, (*buffer)[(gemmRows+s*depth)*width:]} }
		for s := range strips {
			p.Yield.Every(stripsInTurn, s)
			pack(strip(s), b, k, s*width, min((s+1)*width, c.Cols), p)
		}
		for i := 0; i < c.Rows; i += gemmRows {
			p.Yield.Now()
			for s := range strips {
				p.Yield.Every(stripsInTurn, s)
				top, bottom, left := i, min(i+gemmRows, c.Rows), s*width
				if p.UpperOnly {
					bottom = min(bottom, left+width)
				}
				if p.LowerOnly {
					top = max(i, left)
				}
				if top < bottom {
					addStrip(c.Slice(top, bottom, left, min(left+width, c.Cols)), a.Slice(top, bottom, k, k+depth), strip(s), edge)
				}
			}
		}
	}
}

// addStrip takes a last, narrow strip of c through edge, so that it too runs at full width.
func addStrip(c, a, strip, edge Dense) {
	if c.Cols == strip.Cols {
		MulAdd(c, a, strip)
		return
	}
	edge = edge.RowRange(0, c.Rows)
	edge.Clear()
	MulAdd(edge, a, strip)
	for i := range c.Rows {
		row := c.Row(i)
		for j, v := range edge.Row(i)[:len(row)] {
			row[j] += v
		}
	}
}

// pack copies columns [left, right) of the right-hand factor, from row k on, into a contiguous strip.
func pack(strip, b Dense, k, left, right int, p Product) {
	all := strip.Data[:strip.Rows*strip.Stride]
	if right-left < strip.Cols {
		clear(all)
	}
	if p.TransposeB {
		Transpose(strip, b.Slice(left, right, k, k+strip.Rows))
	} else {
		for i := range strip.Rows {
			copy(strip.Row(i), b.Row(k + i)[left:right])
		}
	}
	if p.Subtract {
		for i, v := range all {
			all[i] = -v
		}
	}
}

// Mul returns a new matrix holding the product that p describes.
func Mul(a, b Dense, p Product) Dense {
	cols := b.Cols
	if p.TransposeB {
		cols = b.Rows
	}
	c := NewDense(a.Rows, cols)
	Gemm(c, a, b, p)
	return c
}
