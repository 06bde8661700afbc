package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Covariance is a kernel with its hyperparameters, and any further terms that are added to it. Jitter is added to the diagonal.
type Covariance struct {
	Kernel                        Kernel
	Lengthscale, Variance, Jitter float64
	// Lengthscales, if set, has one for each input, and takes the place of Lengthscale.
	Lengthscales []float64
	// A periodic kernel repeats after Period, or else after 1, along one input. Its lengthscale has no units.
	Period float64
	Along  int
	Space
	// Further terms have no jitter, and no further terms, of their own. A sampler's θ leaves them as they are.
	Further []Covariance
}

// Idle is the lengthscale of an input that has no effect.
const Idle = 1e30

// Terms lists the first term and the further ones, each by itself.
func (c Covariance) Terms() []Covariance {
	first := c
	first.Further = nil
	return append([]Covariance{first}, c.Further...)
}

// Sum is the inverse of Terms.
func Sum(terms []Covariance) Covariance {
	c := terms[0]
	if len(terms) > 1 {
		c.Further = slices.Clone(terms[1:])
	}
	return c
}

// Kernels lists those of its terms.
func (c Covariance) Kernels() (kernels []Kernel) {
	for _, term := range c.Terms() {
		kernels = append(kernels, term.Kernel)
	}
	return kernels
}

// LengthscaleOf is the first term's for one input.
func (c Covariance) LengthscaleOf(input int) float64 {
	if c.Lengthscales != nil {
		return c.Lengthscales[input]
	}
	return c.Lengthscale
}

// Uses says whether any term depends on an input.
func (c Covariance) Uses(input int) bool {
	return slices.ContainsFunc(c.Terms(), func(term Covariance) bool {
		if term.Kernel.Is(Periodic) {
			return input == term.Along
		}
		return !term.Kernel.Is(Given) && term.LengthscaleOf(input) < Idle
	})
}

// flat says whether the first term goes by distance in the inputs as they are.
func (c Covariance) flat() bool { return c.Kernel.Isotropic() && c.Globe == nil }

// byDistance says whether the first term follows from the plain distance between two inputs.
func (c Covariance) byDistance() bool { return c.flat() && c.Lengthscales == nil }

// sameInEveryDirection says whether inputs may trade places, as a grid's symmetry needs.
func (c Covariance) sameInEveryDirection() bool {
	return !slices.ContainsFunc(c.Terms(), func(term Covariance) bool {
		return !term.flat() || (term.Lengthscales != nil && slices.Min(term.Lengthscales) != slices.Max(term.Lengthscales))
	})
}

// inverseLengthscales has 1/ℓ for each of a number of inputs.
func (c Covariance) inverseLengthscales(inputs int) []float64 {
	inverses := slices.Repeat([]float64{1 / c.Lengthscale}, inputs)
	for k, lengthscale := range c.Lengthscales {
		inverses[k] = 1 / lengthscale
	}
	return inverses
}

// between sets dst to the covariances of one point with the first len(dst) inputs, without jitter.
func (c Covariance) between(dst, point []float64, inputs linalg.Dense) {
	c.firstBetween(dst, point, inputs)
	c.addFurther(dst, point, inputs)
}

func (c Covariance) addFurther(dst, point []float64, inputs linalg.Dense) {
	if c.Further == nil {
		return
	}
	row := make([]float64, len(dst))
	for _, term := range c.Further {
		term.firstBetween(row, point, inputs)
		floats.Add(dst, row)
	}
}

// firstBetween is between for the first term alone.
func (c Covariance) firstBetween(dst, point []float64, inputs linalg.Dense) {
	switch {
	case c.byDistance():
		squaredDistances(dst, point, inputs)
		c.fromSquaredDistances(dst, dst)
		return
	case c.flat():
		scaledSquaredDistances(dst, point, inputs, c.inverseLengthscales(len(point)))
		c.Kernel.ofDistance(dst)
	case c.Kernel.Is(Given):
		row := c.Table.Row(tableRow(point))
		for j := range dst {
			dst[j] = row[tableRow(inputs.Row(j))]
		}
	default:
		c.betweenFeatures(dst, point, inputs)
	}
	floats.Scale(c.Variance, dst)
}

func (c Covariance) betweenFeatures(dst, point []float64, inputs linalg.Dense) {
	features := c.featureMap(len(point))
	a, b := features.of(make([]float64, len(features.inputs)), point), make([]float64, len(features.inputs))
	for j := range dst {
		features.of(b, inputs.Row(j))
		if c.Kernel.ofPoints != nil {
			dst[j] = c.Kernel.ofPoints(a, b)
		} else {
			squaredDistances(dst[j:j+1], a, linalg.AsRow(b))
		}
	}
	if c.Kernel.ofDistance != nil {
		c.Kernel.ofDistance(dst)
	}
}

// varianceAt is a point's covariance with itself, without jitter.
func (c Covariance) varianceAt(point []float64) float64 {
	if c.Kernel.ofDistance != nil && c.Further == nil {
		return c.Variance
	}
	var variance [1]float64
	c.between(variance[:], point, linalg.AsRow(point))
	return variance[0]
}

// TypicalVariance is the prior variance of x, averaged over some of the inputs where it varies.
func (c Covariance) TypicalVariance(inputs linalg.Dense) (mean float64) {
	if c.Kernel.ofDistance != nil && c.Further == nil {
		return c.Variance
	}
	rows := linalg.Spread(inputs.Rows, 256)
	for _, i := range rows {
		mean += c.varianceAt(inputs.Row(i)) / float64(len(rows))
	}
	return mean
}

// fromSquaredDistances is for a covariance that goes byDistance.
func (c Covariance) fromSquaredDistances(dst, squared []float64) {
	floats.ScaleTo(dst, 1/(c.Lengthscale*c.Lengthscale), squared)
	c.Kernel.ofDistance(dst)
	floats.Scale(c.Variance, dst)
}

// Matrix returns C for the given inputs, one a row.
func (c Covariance) Matrix(inputs linalg.Dense, yield turn.Yield) linalg.Dense {
	matrix := linalg.NewDense(inputs.Rows, inputs.Rows)
	for i := range inputs.Rows {
		yield.Now()
		row := matrix.Row(i)[:i+1]
		c.between(row, inputs.Row(i), inputs)
		row[i] += c.Jitter
		for j, v := range row {
			matrix.Row(j)[i] = v
		}
	}
	return matrix
}

// With returns a point's covariance with each input, and with itself.
func (c Covariance) With(point []float64, inputs linalg.Dense) (between []float64, variance float64) {
	between = make([]float64, inputs.Rows)
	c.between(between, point, inputs)
	return between, c.varianceAt(point)
}
