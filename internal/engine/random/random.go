// Package random is the chains' source of randomness: a generator whose state is a plain value,
// and normal draws by the vector.
package random

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
)

// Source is Blackman and Vigna's xoshiro256++. Copying it copies the stream.
type Source [4]uint64

// New returns the stream that a seed gives to a name and an index. Different arguments give unrelated streams.
func New(seed int64, name string, index int) Source {
	digest := sha256.Sum256(fmt.Appendf(nil, "%d/%d/%s", seed, index, name))
	var s Source
	for i := range s {
		s[i] = binary.LittleEndian.Uint64(digest[8*i:])
	}
	return s
}

// step takes the state by its words, so that a loop can keep it in registers.
func step(a, b, c, d uint64) (result, nextA, nextB, nextC, nextD uint64) {
	result = bits.RotateLeft64(a+d, 23) + a
	c ^= a
	d ^= b
	return result, a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)
}

// Uint64 returns 64 random bits.
func (s *Source) Uint64() (result uint64) {
	result, s[0], s[1], s[2], s[3] = step(s[0], s[1], s[2], s[3])
	return result
}

// Uniform returns a draw from the open interval (0, 1).
func (s *Source) Uniform() float64 { return (float64(s.Uint64()>>12) + 0.5) * 0x1p-52 }

// Marsaglia and Tsang's ziggurat: layers of equal area under exp(−x²/2), the lowest holding the tail.
const (
	layers    = 256
	tailStart = 3.6541528853610088
)

// edges[i] is the half-width of layer i, and heights[i] the density there.
var edges, heights = func() (edges, heights [layers + 1]float64) {
	density := func(x float64) float64 { return math.Exp(-x * x / 2) }
	area := tailStart*density(tailStart) + math.Sqrt(math.Pi/2)*math.Erfc(tailStart/math.Sqrt2)
	edges[0], edges[1] = area/density(tailStart), tailStart
	for i := 2; i < layers; i++ {
		edges[i] = math.Sqrt(-2 * math.Log(area/edges[i-1]+density(edges[i-1])))
	}
	for i, edge := range edges {
		heights[i] = density(edge)
	}
	return edges, heights
}()

// Normals fills dst with standard normal draws.
func (s *Source) Normals(dst []float64) {
	for len(dst) > 0 {
		filled, layer := s.fillFromCores(dst)
		if dst = dst[filled:]; len(dst) > 0 && s.settle(&dst[0], layer) {
			dst = dst[1:]
		}
	}
}

// fillFromCores fills dst until a draw falls outside its layer's core, as one in seventy does.
// It leaves that draw at dst[filled].
func (s *Source) fillFromCores(dst []float64) (filled, layer int) {
	a, b, c, d := s[0], s[1], s[2], s[3]
	for ; filled < len(dst); filled++ {
		var word uint64
		word, a, b, c, d = step(a, b, c, d)
		layer = int(word % layers)
		x := float64(int64(word)>>11) * 0x1p-52 * edges[layer]
		dst[filled] = x
		if inner := edges[layer+1]; x*x >= inner*inner {
			break
		}
	}
	*s = Source{a, b, c, d}
	return filled, layer
}

// settle accepts or rejects a draw from a layer's wedge, or replaces one from the lowest layer by a tail draw.
func (s *Source) settle(x *float64, layer int) bool {
	if layer > 0 {
		return heights[layer]+s.Uniform()*(heights[layer+1]-heights[layer]) < math.Exp(-*x**x/2)
	}
	for {
		beyond := -math.Log(s.Uniform()) / tailStart
		if -2*math.Log(s.Uniform()) > beyond*beyond {
			*x = math.Copysign(tailStart+beyond, *x)
			return true
		}
	}
}
