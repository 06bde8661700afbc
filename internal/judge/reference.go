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
	// Stiffest has the weights of one more variable: the combination of w that the data narrow most. A closed form needs none.
	Stiffest []float64
	// Title says where it comes from, as in "the closed form".
	Title string
	// Lack says why there is none to trust. The rest is then empty.
	Lack string
}

// n is the length of x.
func (r Reference) n() int { return len(r.Mean) - len(r.Gamma) - min(1, len(r.Stiffest)) }

func (r Reference) components() []int { return linalg.Indices(r.n()) }

// directions lists the elements of w that are compared. It leaves out the narrow ones that hardly move x, where a file's
// rounding would show.
func (r Reference) directions() (compared []int) {
	const narrowest = 0.2
	n := r.n()
	typical := floats.Norm(r.SD[:n], 2) / math.Sqrt(float64(n))
	for i := n; i < len(r.SD); i++ {
		if r.SD[i] >= narrowest*typical {
			compared = append(compared, i)
		}
	}
	return compared
}

// informed lists the elements of w that the data leave with under half of their prior variance.
func (r Reference) informed(directions []int) []int {
	return slices.DeleteFunc(slices.Clone(directions), func(i int) bool {
		j := i - r.n()
		return j == len(r.Gamma) || r.SD[i]*r.SD[i] >= r.Gamma[j]/2
	})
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
	switch j := variable - r.n(); {
	case j == len(r.Gamma):
		return "the stiffest direction"
	case j >= 0:
		return fmt.Sprintf("v[%d]", j+1)
	}
	return fmt.Sprintf("x[%d]", variable+1)
}
