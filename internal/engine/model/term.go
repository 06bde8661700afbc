package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Term is a kernel with its hyperparameters: one of the independent Gaussian processes whose sum is x.
type Term struct {
	Kernel                Kernel
	Lengthscale, Variance float64
	// Lengthscales, if set, has one for each input, and takes the place of Lengthscale.
	Lengthscales []float64
	// A periodic kernel repeats after Period, or else after 1, along one input. Its lengthscale has no units.
	Period float64
	Along  int
	Space
}

// Idle is the lengthscale of an input that has no effect.
const Idle = 1e30

// LengthscaleOf is the term's for one input.
func (t Term) LengthscaleOf(input int) float64 {
	if t.Lengthscales != nil {
		return t.Lengthscales[input]
	}
	return t.Lengthscale
}

func (t Term) uses(input int) bool {
	if t.Kernel.Is(Periodic) {
		return input == t.Along
	}
	return !t.Kernel.Is(Given) && t.LengthscaleOf(input) < Idle
}

// euclidean says whether the term goes by Euclidean distance, once each input is divided by its lengthscale.
func (t Term) euclidean() bool { return t.Kernel.Isotropic() && t.Globe == nil }

// byDistance says whether the term follows from the plain distance between two inputs.
func (t Term) byDistance() bool { return t.euclidean() && t.Lengthscales == nil }

// anisotropic says that inputs may not trade places, which a grid's symmetry needs.
func (t Term) anisotropic() bool {
	return !t.euclidean() || (t.Lengthscales != nil && slices.Min(t.Lengthscales) != slices.Max(t.Lengthscales))
}

// inverseLengthscales has 1/ℓ for each of a number of inputs.
func (t Term) inverseLengthscales(inputs int) []float64 {
	inverses := slices.Repeat([]float64{1 / t.Lengthscale}, inputs)
	for k, lengthscale := range t.Lengthscales {
		inverses[k] = 1 / lengthscale
	}
	return inverses
}

// between sets dst to the covariances of one point with the first len(dst) inputs.
func (t Term) between(dst, point []float64, inputs linalg.Dense) {
	switch {
	case t.byDistance():
		squaredDistances(dst, point, inputs)
		t.fromSquaredDistances(dst, dst)
		return
	case t.euclidean():
		scaledSquaredDistances(dst, point, inputs, t.inverseLengthscales(len(point)))
		t.Kernel.ofDistance(dst)
	case t.Kernel.Is(Given):
		row := t.Table.Row(tableRow(point))
		for j := range dst {
			dst[j] = row[tableRow(inputs.Row(j))]
		}
	default:
		t.betweenFeatures(dst, point, inputs)
	}
	floats.Scale(t.Variance, dst)
}

func (t Term) betweenFeatures(dst, point []float64, inputs linalg.Dense) {
	features := t.featureMap(len(point))
	a, b := features.of(make([]float64, len(features.inputs)), point), make([]float64, len(features.inputs))
	for j := range dst {
		features.of(b, inputs.Row(j))
		if t.Kernel.ofPoints != nil {
			dst[j] = t.Kernel.ofPoints(a, b)
		} else {
			squaredDistances(dst[j:j+1], a, linalg.AsRow(b))
		}
	}
	if t.Kernel.ofDistance != nil {
		t.Kernel.ofDistance(dst)
	}
}

// fromSquaredDistances is for a term that goes byDistance.
func (t Term) fromSquaredDistances(dst, squared []float64) {
	floats.ScaleTo(dst, 1/(t.Lengthscale*t.Lengthscale), squared)
	t.Kernel.ofDistance(dst)
	floats.Scale(t.Variance, dst)
}
