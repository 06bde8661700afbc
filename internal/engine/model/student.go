package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/random"
)

// DegreesOfFreedom is Student's ν. A fit keeps it at 2 or more, so that the response has a mean.
var DegreesOfFreedom = Parameter{
	Name: "df", Title: "degrees of freedom", Help: "A student likelihood's degrees of freedom: the fewer, the heavier its tails.", Placeholder: "NU",
	Symbol: "ν", Default: 5, LogSD: 1, Low: 2, High: 30,
}

var studentFamily = Family{
	Name: "student", Title: "Student t", Response: Measurements, Scale: "mean response", Parameters: []Parameter{Noise, DegreesOfFreedom}, RowByRow: true,
	Seen: "through noise with heavy tails", Formula: "yᵢ ~ Student(ν, xᵢ, σ²)",
	Widens: "gaussian", Allows: "heavy tails",
	New: func(o Observations) Likelihood {
		centred := slices.Clone(o.Y)
		floats.AddConst(-o.Mean, centred)
		return &student{newStudentLaw(o), centred}
	},
	Expect: func(Observations, [][]float64) {},
	Law:    func(o Observations) Law { return newStudentLaw(o) },
}

type studentLaw struct{ noise, df, logPeak float64 }

func newStudentLaw(o Observations) studentLaw {
	noise, df := Noise.Of(o), DegreesOfFreedom.Of(o)
	return studentLaw{noise, df, logRising(df/2, 0.5) - math.Log(2*math.Pi*noise)/2}
}

func (l studentLaw) LogDensity(y, latent, _ float64) float64 {
	return l.logPeak - (l.df+1)/2*math.Log1p((y-latent)*(y-latent)/(l.df*l.noise))
}

func (l studentLaw) Draw(latent, _ float64, source *random.Source) float64 {
	return distuv.StudentsT{Mu: latent, Sigma: math.Sqrt(l.noise), Nu: l.df, Src: source}.Rand()
}

// student is f = constant − (ν + 1)/2 · Σ log(1 + rᵢ²/νσ²), with r = y − x. It curves upwards where r² > νσ².
type student struct {
	studentLaw
	y []float64
}

func (s *student) Evaluate(first int, x, d []float64) (f float64) {
	y, d, width := s.y[first:][:len(x)], d[:len(x)], s.df*s.noise
	for i, v := range x {
		f += s.LogDensity(y[i], v, 1)
		d[i] = (s.df + 1) * (y[i] - v) / (width + (y[i]-v)*(y[i]-v))
	}
	return f
}

func (s *student) Curvature(h, x []float64) {
	width := s.df * s.noise
	for i, v := range x {
		square := (s.y[i] - v) * (s.y[i] - v)
		h[i] = (s.df + 1) * (width - square) / (width + square) / (width + square)
	}
}

func (s *student) LogConcave() bool { return false }

// WorkingWeights has the weights of iterated least squares, scaled so that their mean is Fisher's information.
func (s *student) WorkingWeights(h, x []float64) {
	for i, v := range x {
		h[i] = s.information() * s.noise * (s.df + 1) / (s.df*s.noise + (s.y[i]-v)*(s.y[i]-v))
	}
}

func (s *student) information() float64 { return (s.df + 1) / ((s.df + 3) * s.noise) }

// PriorCurvature is Fisher's information. The mean under a wide prior is near 0, and says nothing of the posterior.
func (s *student) PriorCurvature(float64) float64 { return s.information() }

func (s *student) PeakCurvature() float64 { return (s.df + 1) / (s.df * s.noise) }
