package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

var logisticFamily = Family{
	Name: "logistic", Title: "logistic", Response: TwoClasses, Default: true, Scale: "probability", RowByRow: true,
	Seen: "as the log-odds of a yes or a no", Formula: "P(yᵢ = 1) = 1/(1 + exp(−xᵢ))",
	New:    func(o Observations) Likelihood { return &logistic{o.Y, o.Mean} },
	Expect: toProbabilities,
	Law:    func(Observations) Law { return binomialLaw{single: true} },
}

func toProbabilities(_ Observations, latent [][]float64) {
	x := latent[0]
	floats.Scale(-1, x)
	linalg.Exp(x, x)
	for i, odds := range x {
		x[i] = 1 / (1 + odds)
	}
}

// logistic is f = Σ yᵢxᵢ − log(1 + exp xᵢ), for y in {0, 1}.
type logistic struct {
	y    []float64
	mean float64
}

func (l *logistic) Evaluate(first int, x, d []float64) float64 {
	if l.mean != 0 {
		copy(d, x)
		floats.AddConst(l.mean, d)
		x = d
	}
	return linalg.Logistic(d, x, l.y[first:])
}

func (l *logistic) curvatureAt(x float64) float64 { return 1 / (2 + 2*math.Cosh(x+l.mean)) }

func (l *logistic) Curvature(h, x []float64) {
	for i, v := range x {
		h[i] = l.curvatureAt(v)
	}
}

// PriorCurvature integrates by the midpoint rule, over the range where both factors matter.
func (l *logistic) PriorCurvature(variance float64) float64 {
	const points = 400
	sd := math.Sqrt(variance)
	reach := min(8*sd, 40+math.Abs(l.mean))
	width, sum := 2*reach/points, 0.0
	for i := range points {
		x := -reach + (float64(i)+0.5)*width
		sum += l.curvatureAt(x) * math.Exp(-x*x/(2*variance))
	}
	return sum * width / (sd * math.Sqrt(2*math.Pi))
}
