package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Kernels lists the covariance functions.
var Kernels = []Kernel{
	SquaredExponential,
	Exponential,
	Matern32,
	Matern52,
	Linear,
	Periodic,
}

// Kernel is a covariance function at unit variance and lengthscale.
type Kernel struct {
	Name, Title string
	// Formula, if it has a short one, is for two inputs a distance d apart.
	Formula string
	*function
}

// function sets one of its fields. A Kernel points to it, so that kernels and terms can be compared.
type function struct {
	// ofDistance replaces squared distances by correlations. By setting it, a kernel declares that it depends on
	// distance alone and is 1 at distance 0. Only then are a grid's symmetry and the stored distances used.
	ofDistance func(squared []float64)
	// ofPoints takes two points, each less the Centre and divided by the lengthscales.
	ofPoints func(a, b []float64) float64
}

// Is says whether two kernels are the same.
func (k Kernel) Is(other Kernel) bool { return k.Name == other.Name }

// Isotropic says whether the kernel goes by the distance between two inputs, as a periodic one does not.
func (k Kernel) Isotropic() bool { return k.ofDistance != nil && !k.Is(Periodic) }

// The kernels.
var (
	SquaredExponential = Kernel{Name: "se", Title: "squared exponential", Formula: "exp(−d²/2ℓ²)", function: &function{ofDistance: squaredExponential}}
	Exponential        = Kernel{Name: "exponential", Title: "exponential", Formula: "exp(−d/ℓ)", function: &function{ofDistance: exponential}}
	Matern32           = Kernel{Name: "matern32", Title: "Matérn 3/2", function: &function{ofDistance: matern(3, 0)}}
	Matern52           = Kernel{Name: "matern52", Title: "Matérn 5/2", function: &function{ofDistance: matern(5, 1.0/3)}}
	// Linear is 1 + ⟨a, b⟩: a level, and a slope in each input.
	Linear = Kernel{Name: "linear", Title: "linear", function: &function{ofPoints: func(a, b []float64) float64 { return 1 + linalg.Dot(a, b) }}}
	// Periodic is exp(−2 sin²(πΔ/P)/ℓ²) along one input: the squared exponential, with that input wound on a circle.
	Periodic = Kernel{Name: "periodic", Title: "periodic", function: &function{ofDistance: squaredExponential}}
	// Given looks its values up in a user's own matrix, so it is not among Kernels.
	Given = Kernel{Name: "covariance", Title: "your own covariance", function: &function{}}
)

func exponential(squared []float64) {
	for i, s := range squared {
		squared[i] = -math.Sqrt(s)
	}
	linalg.Exp(squared, squared)
}

func squaredExponential(squared []float64) {
	floats.Scale(-0.5, squared)
	linalg.Exp(squared, squared)
}

// matern is (1 + a + quadratic·a²)·exp(−a), with a = √(twiceNu·r²).
func matern(twiceNu, quadratic float64) func([]float64) {
	return func(squared []float64) {
		var factors [256]float64
		for chunk := range slices.Chunk(squared, len(factors)) {
			for i, s := range chunk {
				a := math.Sqrt(twiceNu * min(s, 1e6))
				chunk[i], factors[i] = -a, 1+a+quadratic*a*a
			}
			linalg.Exp(chunk, chunk)
			floats.Mul(chunk, factors[:len(chunk)])
		}
	}
}

// MostTerms bounds a sum of kernels.
const MostTerms = 4

// KernelsOf reads a sum such as se+linear. A space stands for a plus, as it does in an address.
func KernelsOf(sum string) (terms []Kernel, err error) {
	known := append(slices.Clone(Kernels), Given)
	for part := range strings.SplitSeq(sum, "+") {
		words := strings.Fields(part)
		if len(words) == 0 {
			return nil, fmt.Errorf("%.40q lacks a term; write a sum as se+linear", sum)
		}
		for _, name := range words {
			i := slices.IndexFunc(known, func(k Kernel) bool { return k.Name == name })
			if i < 0 {
				return nil, fmt.Errorf("%.40q is not one of %s, or a sum such as se+linear", name, strings.Join(KernelNames(), ", "))
			}
			terms = append(terms, known[i])
		}
	}
	if len(terms) > MostTerms {
		return nil, fmt.Errorf("a sum takes up to %d terms, not %d", MostTerms, len(terms))
	}
	return terms, nil
}

// SumOf is the inverse of KernelsOf.
func SumOf(terms []Kernel) string { return strings.Join(namesOf(terms), "+") }

// KernelNames lists those of Kernels.
func KernelNames() []string { return namesOf(Kernels) }

func namesOf(kernels []Kernel) (names []string) {
	for _, k := range kernels {
		names = append(names, k.Name)
	}
	return names
}
