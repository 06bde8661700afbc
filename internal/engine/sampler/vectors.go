package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

// like returns a zero vector as long as v.
func like(v []float64) []float64 { return make([]float64, len(v)) }

// vectorBytes is the size of so many vectors like x and like w. Where f is quadratic, x is rotated, and as long as w.
func vectorBytes(m *model.Model, likeX, likeW int) int {
	if m.Quadratic() {
		return 8 * (likeX + likeW) * m.Rank()
	}
	return 8 * (likeX*m.N() + likeW*m.Rank())
}

// roots returns each √γ.
func roots(gamma []float64) []float64 {
	root := like(gamma)
	for i, g := range gamma {
		root[i] = math.Sqrt(g)
	}
	return root
}

// scatter puts v's elements at some places of dst.
func scatter(dst, v []float64, places []int) {
	for k, j := range places {
		dst[j] = v[k]
	}
}
