package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

// Size is the negative binomial's parameter r. A count of mean μ has the variance μ + μ²/r.
var Size = Parameter{
	Name: "size", Title: "size", Help: "A negative binomial's size: a count of mean μ has the variance μ + μ²/size.", Placeholder: "R",
	Symbol: "r", Default: 5, LogSD: 2.5, Low: 0.01, High: 1e7,
}

var negativeBinomialFamily = Family{
	Name: "negative-binomial", Title: "negative binomial", Response: Counts, Scale: "intensity", Parameters: []Parameter{Size}, RowByRow: true,
	Seen: "as the log-rate of overdispersed counts", Formula: "yᵢ ~ NegativeBinomial(mᵢ exp xᵢ, r)",
	Widens: "poisson", Allows: "overdispersion",
	New: func(o Observations) Likelihood {
		l := &negativeBinomial{y: o.Y, shift: o.Mean + o.Offset, size: Size.Of(o)}
		l.rate = floats.ScaleTo(make([]float64, len(o.Y)), math.Exp(l.shift), o.Exposure)
		for _, y := range o.Y {
			l.constant += logRising(l.size, y)
		}
		return l
	},
	Expect: toIntensities,
	Law:    func(o Observations) Law { return negativeBinomialLaw{o.Offset, Size.Of(o)} },
}

// logRising is log Γ(r + y) − log Γ(r) − y log r. For a large r those cancel, so it takes Stirling's series.
func logRising(r, y float64) float64 {
	if r < 1000 {
		return logGamma(r+y) - logGamma(r) - y*math.Log(r)
	}
	return (r+y-0.5)*math.Log1p(y/r) - y + (1/(r+y)-1/r)/12
}

// negativeBinomial is f = constant + Σ yᵢ(xᵢ + shift) − (yᵢ + r) log(1 + μᵢ/r), where μᵢ = rateᵢ·exp xᵢ. As r grows it
// becomes poisson's. The constant matters where r is learnt.
type negativeBinomial struct {
	y, rate               []float64
	shift, size, constant float64
}

func (l *negativeBinomial) Evaluate(first int, x, d []float64) (f float64) {
	y, rate, d := l.y[first:][:len(x)], l.rate[first:][:len(x)], d[:len(x)]
	linalg.Exp(d, x)
	for i, v := range x {
		mean := rate[i] * d[i]
		f += y[i]*(v+l.shift) - (y[i]+l.size)*math.Log1p(mean/l.size)
		d[i] = (y[i] - mean) / (1 + mean/l.size)
	}
	if first == 0 {
		f += l.constant
	}
	return f
}

func (l *negativeBinomial) Curvature(h, x []float64) {
	linalg.Exp(h, x)
	for i, growth := range h {
		ratio := l.rate[i] * growth / l.size
		h[i] = (l.y[i] + l.size) / (2 + ratio + 1/ratio)
	}
}

// PriorCurvature is the information in a count whose mean is the prior's.
func (l *negativeBinomial) PriorCurvature(variance float64) float64 {
	return 1 / (1/(stat.Mean(l.rate, nil)*math.Exp(min(variance/2, 50))) + 1/l.size)
}

func (l *negativeBinomial) PeakCurvature() float64 { return 1 / (1/slices.Max(l.y) + 1/l.size) }

type negativeBinomialLaw struct{ offset, size float64 }

func (l negativeBinomialLaw) LogDensity(y, latent, exposure float64) float64 {
	spread := math.Log1p(exposure * math.Exp(latent+l.offset) / l.size)
	if y == 0 {
		return -l.size * spread
	}
	return logRising(l.size, y) - logGamma(y+1) + y*(math.Log(exposure)+latent+l.offset) - (y+l.size)*spread
}

func (l negativeBinomialLaw) Draw(latent, exposure float64, source *random.Source) float64 {
	factor := distuv.Gamma{Alpha: l.size, Beta: l.size, Src: source}.Rand()
	return drawCount(factor*exposure*math.Exp(latent+l.offset), source)
}
