package judge

import (
	"fmt"
	"math"
	"slices"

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

// directions lists the elements of w that are compared. It leaves out the narrow ones that hardly move x, where a file's
// rounding would show.
func (r Reference) directions() (compared []int) {
	const narrowest = 0.2
	n := len(r.Mean) - len(r.Gamma)
	typical := floats.Norm(r.SD[:n], 2) / math.Sqrt(float64(n))
	for i := n; i < len(r.SD); i++ {
		if r.SD[i] >= narrowest*typical {
			compared = append(compared, i)
		}
	}
	return compared
}

// share is the part of its prior variance that the data leave an element of w.
func (r Reference) share(i int) float64 {
	return r.SD[i] * r.SD[i] / r.Gamma[i-len(r.Mean)+len(r.Gamma)]
}

func (r Reference) leastShare(directions []int) float64 {
	least := 1.0
	for _, i := range directions {
		least = min(least, r.share(i))
	}
	return least
}

// narrowed lists the directions that are left with less than a share. A step that is too long does most harm there.
func (r Reference) narrowed(directions []int, share float64) []int {
	return slices.DeleteFunc(slices.Clone(directions), func(i int) bool { return r.share(i) >= share })
}

// Converged says that every variable that is compared has so large an ESS that its errors can be believed. Chains that
// disagree or drift have a small one.
func (r Reference) Converged() bool {
	const leastESS = 4 * TrustedESS
	for _, i := range append(r.components(), r.directions()...) {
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
