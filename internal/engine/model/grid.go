package model

import (
	"math"

	"gradlab/internal/linalg"
)

// grid is a square lattice of inputs with an even side. An isotropic kernel on it commutes with the square's two
// mirrors and its transpose, so in coordinates that are even or odd under these, C splits into blocks.
type grid struct {
	side int
	// rowOf maps the cell i·side + j to its row of the data.
	rowOf []int
}

// The parts of a folded vector. The first four are even or odd under both mirrors, and symmetric or antisymmetric
// under the transpose. The last two are odd under one mirror only, and share a block of C.
const (
	evenSymmetric = iota
	evenAntisymmetric
	oddSymmetric
	oddAntisymmetric
	oddAcross
	oddDown
	parts
	blocks = parts - 1
)

type folded [parts][]float64

// findGrid returns nil unless the inputs are such a lattice, in any order.
func findGrid(inputs linalg.Dense) *grid {
	const smallest, largest = 4, 70 // beyond that, full rank passes MaxElements
	side := int(math.Sqrt(float64(inputs.Rows)))
	if inputs.Cols != 2 || side*side != inputs.Rows || side%2 != 0 || side < smallest || side > largest {
		return nil
	}
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, math.Inf(-1)
	for row := range inputs.Rows {
		point := inputs.Row(row)
		low, high = [2]float64{min(low[0], point[0]), min(low[1], point[1])}, max(high, point[0])
	}
	spacing := (high - low[0]) / float64(side-1)
	g, taken := &grid{side, make([]int, inputs.Rows)}, make([]bool, inputs.Rows)
	for row := range inputs.Rows {
		cell := 0
		for axis, v := range inputs.Row(row) {
			position := (v - low[axis]) / spacing
			nearest := math.Round(position)
			if onLattice := math.Abs(position-nearest) < 1e-11 && nearest < float64(side); !onLattice {
				return nil
			}
			cell = cell*side + int(nearest)
		}
		if taken[cell] {
			return nil
		}
		taken[cell], g.rowOf[cell] = true, row
	}
	return g
}

func (g *grid) newFolded() (f folded) {
	h := g.side / 2
	withDiagonal, without := h*(h+1)/2, h*(h-1)/2
	for part, size := range [parts]int{withDiagonal, without, withDiagonal, without, h * h, h * h} {
		f[part] = make([]float64, size)
	}
	return f
}

// mirrored returns the rows of cell (i, j) and of its images across, down and both.
func (g *grid) mirrored(i, j int) (a, b, c, d int) {
	top, bottom, right := g.rowOf[i*g.side:], g.rowOf[(g.side-1-i)*g.side:], g.side-1-j
	return top[j], top[right], bottom[j], bottom[right]
}

// butterfly is the orthogonal map between four mirror images and their even, odd-across, odd-down and odd parts.
// It is its own inverse.
func butterfly(a, b, c, d float64) (even, across, down, odd float64) {
	p, q, r, s := (a+b)/2, (a-b)/2, (c+d)/2, (c-d)/2
	return p + r, q + s, p - r, q - s
}

const rootHalf = math.Sqrt2 / 2

// fold is an orthogonal change of coordinates, and unfold its inverse.
func (g *grid) fold(f *folded, x []float64) {
	h, symmetric, anti := g.side/2, 0, 0
	for i := range h {
		for j := range i + 1 {
			a, b, c, d := g.mirrored(i, j)
			even, across, down, odd := butterfly(x[a], x[b], x[c], x[d])
			f[oddAcross][i*h+j], f[oddDown][j*h+i] = across, down
			if j < i {
				a, b, c, d = g.mirrored(j, i)
				evenT, acrossT, downT, oddT := butterfly(x[a], x[b], x[c], x[d])
				f[oddAcross][j*h+i], f[oddDown][i*h+j] = acrossT, downT
				f[evenAntisymmetric][anti], f[oddAntisymmetric][anti] = rootHalf*(even-evenT), rootHalf*(odd-oddT)
				even, odd = rootHalf*(even+evenT), rootHalf*(odd+oddT)
				anti++
			}
			f[evenSymmetric][symmetric], f[oddSymmetric][symmetric] = even, odd
			symmetric++
		}
	}
}

func (g *grid) unfold(x []float64, f *folded) {
	h, symmetric, anti := g.side/2, 0, 0
	for i := range h {
		for j := range i + 1 {
			even, odd := f[evenSymmetric][symmetric], f[oddSymmetric][symmetric]
			symmetric++
			if j < i {
				evenAnti, oddAnti := f[evenAntisymmetric][anti], f[oddAntisymmetric][anti]
				anti++
				a, b, c, d := g.mirrored(j, i)
				x[a], x[b], x[c], x[d] = butterfly(rootHalf*(even-evenAnti), f[oddAcross][j*h+i], f[oddDown][i*h+j], rootHalf*(odd-oddAnti))
				even, odd = rootHalf*(even+evenAnti), rootHalf*(odd+oddAnti)
			}
			a, b, c, d := g.mirrored(i, j)
			x[a], x[b], x[c], x[d] = butterfly(even, f[oddAcross][i*h+j], f[oddDown][j*h+i], odd)
		}
	}
}
