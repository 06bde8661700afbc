package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rankOneEigen decomposes diag(poles) + rho·uuᵀ, for ascending, distinct poles and rho > 0.
// The eigenvectors are rows. Following Gu and Eisenstat, they are those of the nearby u for which the
// computed eigenvalues are exact, which keeps them orthogonal.
func rankOneEigen(poles, u []float64, rho float64, yield Yield) ([]float64, Dense) {
	k := len(poles)
	values, gaps := make([]float64, k), NewDense(k, k)
	squares, exact := floats.MulTo(make([]float64, k), u, u), make([]float64, k)
	for j := range k {
		yield.Now()
		values[j] = secularRoot(j, poles, squares, rho, gaps.Row(j))
		exact[j] = gaps.Row(j)[j]
	}
	for j := range k {
		yield.Now()
		for i, gap := range gaps.Row(j) {
			if i != j {
				exact[i] *= gap / (poles[i] - poles[j])
			}
		}
	}
	for i := range exact {
		exact[i] = math.Copysign(math.Sqrt(math.Abs(exact[i])), u[i])
	}
	for j := range k {
		yield.Now()
		row := gaps.Row(j)
		floats.DivTo(row, exact, row)
		floats.Scale(1/math.Sqrt(Dot(row, row)), row)
	}
	return values, gaps
}

// secularRoot finds the root of 1/rho + Σ squaresᵢ/(polesᵢ − λ) just above pole j, and sets gaps to poles − λ.
// λ is held as a shift from the nearer pole, so that the gaps keep their relative accuracy.
func secularRoot(j int, poles, squares []float64, rho float64, gaps []float64) float64 {
	last := j == len(poles)-1
	origin, low, high := poles[j], 0.0, rho*floats.Sum(squares)*(1+8*epsilon)
	if !last {
		high = poles[j+1] - poles[j]
	}
	shift := high / 2

	for iteration := range 200 {
		below, belowSlope := secularTerms(poles[:j+1], squares, origin, shift)
		above, aboveSlope := secularTerms(poles[j+1:], squares[j+1:], origin, shift)
		f := 1/rho + below + above
		if iteration == 0 && !last && f < 0 {
			origin, low, high, shift = poles[j+1], -high, 0, -shift
		}
		if math.Abs(f) <= epsilon*(8*(above-below)+2/rho+math.Abs(shift)*(belowSlope+aboveSlope)) {
			break
		}
		if f < 0 {
			low = shift
		} else {
			high = shift
		}

		// Li's "middle way": fit a rational function with the two neighbouring poles, and take its root.
		left := poles[j] - origin - shift
		c := f - left*belowSlope
		step := left * f / c
		if !last {
			right := poles[j+1] - origin - shift
			c -= right * aboveSlope
			a, b := (left+right)*f-left*right*(belowSlope+aboveSlope), left*right*f
			root := math.Sqrt(math.Abs(a*a - 4*b*c))
			if a <= 0 {
				step = (a - root) / (2 * c)
			} else {
				step = 2 * b / (a + root)
			}
		}
		next := shift + step
		if inside := low < next && next < high; !inside {
			next = (low + high) / 2
		}
		if next == low || next == high {
			break
		}
		shift = next
	}
	for i, pole := range poles {
		gaps[i] = pole - origin - shift
	}
	return origin + shift
}

func secularTerms(poles, squares []float64, origin, shift float64) (sum, slope float64) {
	squares = squares[:len(poles)]
	for i, pole := range poles {
		inverse := 1 / (pole - origin - shift)
		term := squares[i] * inverse
		sum += term
		slope += term * inverse
	}
	return sum, slope
}
