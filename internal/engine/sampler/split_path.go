package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A split path moves a position u, which is nearly standard normal, and a momentum p. The force G(u) = ∇log π(u) + u
// is the part that the normal does not explain. A leap of size ε is half a kick, the exact rotation that the normal's own
// dynamics make, and half a kick:
//
//	p += tan(ε/2) G(u);  (u, p) = (u cos ε + p sin ε, p cos ε − u sin ε);  p += tan(ε/2) G(u)
//
// With any force that depends on u alone, that is reversible and keeps volume.

const (
	// quarterTurn takes a standard normal position to an independent one.
	quarterTurn = math.Pi / 2
	mostLeaps   = 256
)

// splitPath is the number and size of one path's leaps.
type splitPath struct {
	leaps int
	size  float64
}

// drawPath returns a path of about a quarter turn, in leaps of about δ. Both are jittered, so that no direction
// returns to its start on every path.
func drawPath(delta float64, noise Noise) splitPath {
	delta = min(delta, quarterTurn)
	leaps := int(min(quarterTurn/delta+noise.Uniform(), mostLeaps))
	return splitPath{leaps: max(1, leaps), size: delta * (0.85 + 0.3*noise.Uniform())}
}

// follow moves u and p along the path. force holds G(u) at the start, and update sets it at each later u, or returns
// false to give the path up. force may be shorter than u; the rest of u then only rotates.
func (s splitPath) follow(u, p, force []float64, update func() bool) (completed bool) {
	sin, cos := math.Sincos(s.size)
	halfKick := math.Tan(s.size / 2)
	for range s.leaps {
		floats.AddScaled(p[:len(force)], halfKick, force)
		rotatePair(u, p, cos, sin)
		if !update() {
			return false
		}
		floats.AddScaled(p[:len(force)], halfKick, force)
	}
	return true
}

// rotatePair rotates u towards p, and p away from u.
func rotatePair(u, p []float64, cos, sin float64) {
	p = p[:len(u)]
	for i, position := range u {
		u[i], p[i] = cos*position+sin*p[i], cos*p[i]-sin*position
	}
}
