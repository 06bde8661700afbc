package judge

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Reference is what outside entries are held to. Its variables are the components of x, and then those of w, which are
// x along each of the prior's eigenvectors. An error that is spread thinly over x is often plain in a few of those.
type Reference struct {
	Moments
	// Gamma has the prior's variance of each element of w.
	Gamma []float64
	// Title says where it comes from, as in "the closed form".
	Title string
	// Lack says why there is none to trust. The rest is then empty.
	Lack string
}

func (r Reference) components() []int { return linalg.Indices(len(r.Mean) - len(r.Gamma)) }

// directions lists the elements of w that are compared, and those of them that the data have narrowed much. It leaves
// out the narrow ones that hardly move x, where a file's rounding would show.
func (r Reference) directions() (compared, informed []int) {
	const narrowest = 0.2
	n := len(r.Mean) - len(r.Gamma)
	typical := floats.Norm(r.SD[:n], 2) / math.Sqrt(float64(n))
	for j, gamma := range r.Gamma {
		if sd := r.SD[n+j]; sd >= narrowest*typical {
			compared = append(compared, n+j)
			if sd*sd < gamma/2 {
				informed = append(informed, n+j)
			}
		}
	}
	return compared, informed
}

// Converged says that every variable that is compared has so large an ESS that its errors can be believed. Chains that
// disagree or drift have a small one.
func (r Reference) Converged() bool {
	const leastESS = 4 * TrustedESS
	compared, _ := r.directions()
	for _, i := range append(r.components(), compared...) {
		if enough := r.ESS(i) >= leastESS; !enough && r.SD[i] != 0 {
			return false
		}
	}
	return true
}

// name calls an element of w by v's name. That is w in the prior's sds, and is what other programs sample.
func (r Reference) name(variable int) string {
	if n := len(r.Mean) - len(r.Gamma); variable >= n {
		return fmt.Sprintf("v[%d]", variable-n+1)
	}
	return fmt.Sprintf("x[%d]", variable+1)
}
