package sampler

import "math"

// like returns a zero vector as long as v.
func like(v []float64) []float64 { return make([]float64, len(v)) }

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
