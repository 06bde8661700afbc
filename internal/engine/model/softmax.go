package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

var softmaxFamily = Family{
	Name: "softmax", Title: "softmax", Response: ManyClasses, Default: true, Scale: "probability",
	Seen: "as the log-odds of each class", Formula: "P(yᵢ = k) ∝ exp xᵢₖ",
	New:    func(o Observations) Likelihood { return &softmax{o.Y, o.Classes} },
	Expect: func(_ Observations, latent [][]float64) { normalise(latent, latent) },
}

// softmax is f = Σᵢ ( x[yᵢ][i] − log Σₖ exp x[k][i] ), with the fields laid end to end. It takes all rows at once.
// A prior mean shifts every field alike, and so changes nothing.
type softmax struct {
	labels  []float64
	classes int
}

func (s *softmax) fields(x []float64) [][]float64 {
	return slices.Collect(slices.Chunk(x, len(x)/s.classes))
}

// normalise sets p to the class probabilities, and returns Σᵢ log Σₖ exp x[k][i]. p and x may be the same.
func normalise(p, x [][]float64) (logSum float64) {
	highest, totals := slices.Clone(x[0]), make([]float64, len(x[0]))
	for _, field := range x[1:] {
		for i, v := range field {
			highest[i] = max(highest[i], v)
		}
	}
	for k, field := range x {
		linalg.Exp(p[k], floats.SubTo(p[k], field, highest))
		floats.Add(totals, p[k])
	}
	for _, field := range p {
		floats.Div(field, totals)
	}
	// Each total lies between 1 and the number of classes, so a short product cannot overflow.
	for chunk := range slices.Chunk(totals, 32) {
		logSum += math.Log(floats.Prod(chunk))
	}
	return logSum + floats.Sum(highest)
}

func (s *softmax) Evaluate(_ int, x, d []float64) float64 {
	f := -normalise(s.fields(d), s.fields(x))
	floats.Scale(-1, d)
	for i, label := range s.labels {
		observed := int(label)*len(s.labels) + i
		f += x[observed]
		d[observed]++
	}
	return f
}

func (s *softmax) Curvature(h, x []float64) {
	normalise(s.fields(h), s.fields(x))
	for i, p := range h {
		h[i] = p * (1 - p)
	}
}

// hessianProduct returns the map v ↦ −Hv, which for each row is (diag p − ppᵀ)v.
func (s *softmax) hessianProduct(x []float64) func(dst, v []float64) {
	p, mean := make([]float64, len(x)), make([]float64, len(s.labels))
	normalise(s.fields(p), s.fields(x))
	return func(dst, v []float64) {
		clear(mean)
		for _, field := range s.fields(floats.MulTo(dst, p, v)) {
			floats.Add(mean, field)
		}
		for i := range dst {
			dst[i] -= p[i] * mean[i%len(mean)]
		}
	}
}

// PriorCurvature averages over a fixed sample, as the integral has a dimension for each class.
func (s *softmax) PriorCurvature(variance float64) float64 {
	x, source := make([]float64, 2000*s.classes), random.New(0, "softmax", 0)
	source.Normals(x)
	floats.Scale(math.Sqrt(variance), x)
	s.Curvature(x, x)
	return max(floats.Sum(x)/float64(len(x)), 1e-12)
}
