package linalg

import (
	"math"
	"sync"
)

// Exp sets dst to exp(src), elementwise; they may be the same slice. Arguments are clamped to [−708, 709],
// so results are never zero, subnormal or infinite.
func Exp(dst, src []float64) {
	dst = dst[:len(src)]
	n := vectorPart(len(src), 8)
	if n > 0 {
		active.exp(start(dst), start(src), n, start(constantBits[:]))
	}
	for i := n; i < len(src); i++ {
		dst[i] = math.Exp(min(max(src[i], -708), 709))
	}
}

// Convert copies src to dst in dst's precision.
func Convert[D, S Float](dst []D, src []S) {
	dst = dst[:len(src)]
	n := vectorPart(len(src), 8)
	switch from, to := SizeOf[S](), SizeOf[D](); {
	case from == to:
		copy(dst, any(src).([]D))
		return
	case n == 0:
	case from < to:
		active.widen(start(dst), start(src), n, nil)
	default:
		active.narrow(start(dst), start(src), n, nil)
	}
	for i := n; i < len(src); i++ {
		dst[i] = D(src[i])
	}
}

// A product of this many factors, none above 2, cannot overflow.
const logisticChunk = 1008

var laneBuffers = sync.Pool{New: func() any { return new([16]float64) }}

// Logistic returns Σ yᵢxᵢ − log(1 + exp xᵢ) and sets d to its gradient. d and x may be the same slice.
func Logistic(d, x, y []float64) float64 {
	total := 0.0
	for i := 0; i < len(x); i += logisticChunk {
		end := min(i+logisticChunk, len(x))
		sum, product := logisticTerms(d[i:end], x[i:end], y[i:end])
		total += sum - math.Log(product)
	}
	return total
}

// logisticTerms returns Σ yx − max(x, 0) and Π 1 + exp −|x|.
func logisticTerms(d, x, y []float64) (sum, product float64) {
	product = 1
	n := vectorPart(len(x), 8)
	if n > 0 {
		buffer, lanes := laneBuffers.Get().(*[16]float64), active.vectorBytes/8
		active.logistic(start(d), start(x), start(y), n, start(constantBits[:]), start(buffer[:]))
		for lane := range lanes {
			sum += buffer[lane]
			product *= buffer[lanes+lane]
		}
		laneBuffers.Put(buffer)
	}
	for i := n; i < len(x); i++ {
		p := 1 + math.Exp(-math.Abs(x[i]))
		sum += y[i]*x[i] - max(x[i], 0)
		product *= p
		d[i] = y[i] - 0.5 - math.Copysign(1/p-0.5, x[i])
	}
	return sum, product
}
