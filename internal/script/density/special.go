package density

import "math"

func logAddExp(a, b, excess float64) float64 {
	if a == b { // two infinities have no excess
		return a + math.Ln2
	}
	return max(a, b) + excess
}

// Left of farTail, φ/Φ is so near to −x that their difference is found directly.
const farTail = -12

// farthest stands in for an infinite x, such as the last cut of an ordinal model, so that a density of 0 has a slope of 0.
const farthest = 1e100

// inverseMills is φ(x)/Φ(x), which is the slope of log Φ.
func inverseMills(x, logNdtr float64) float64 {
	if x < farTail {
		return millsExcess(x, 0) - max(x, -farthest)
	}
	return math.Exp(-x*x/2-logNdtr) / (math.Sqrt2 * math.SqrtPi)
}

// millsExcess is φ(x)/Φ(x) + x. In the far tail it is Laplace's continued fraction.
func millsExcess(x, inverseMills float64) float64 {
	if x >= farTail {
		return inverseMills + min(x, farthest)
	}
	rest := -x
	for k := 14.0; k > 1; k-- {
		rest = k/rest - x
	}
	return 1 / rest
}

// From seriesFrom up, the asymptotic series below are right to rounding.
const seriesFrom = 12

// digamma is the slope of lgamma.
func digamma(x float64) (sum float64) {
	if x < 0 {
		return digamma(1-x) - math.Pi/math.Tan(math.Pi*x)
	}
	for ; x < seriesFrom; x++ {
		sum -= 1 / x
	}
	s := 1 / (x * x)
	return sum + math.Log(x) - 0.5/x - s*(1.0/12-s*(1.0/120-s*(1.0/252-s*(1.0/240-s*(1.0/132-s*691/32760)))))
}

// trigamma is the slope of digamma.
func trigamma(x float64) (sum float64) {
	if x < 0 {
		pole := math.Pi / math.Sin(math.Pi*x)
		return pole*pole - trigamma(1-x)
	}
	for ; x < seriesFrom; x++ {
		sum += 1 / (x * x)
	}
	s := 1 / (x * x)
	return sum + s/2 + (1+s*(1.0/6-s*(1.0/30-s*(1.0/42-s*(1.0/30-s*(5.0/66-s*691/2730))))))/x
}
