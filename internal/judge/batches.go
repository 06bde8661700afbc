package judge

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Batch has the mean of each variable over some consecutive draws, and the mean of its squared distance from that.
type Batch struct{ Mean, Variance []float64 }

// Batches has each chain's, in order. All are of about one length.
type Batches [][]Batch

// BatchesInAll is how many batches a sample is best cut into. More would be too short to be independent, and fewer
// would leave their spread too uncertain.
const BatchesInAll = 32

// batchFreedom is the degrees of freedom of an error from so many. It is less than theirs, since their correlation is
// estimated too.
const batchFreedom = 20

// BatchesInChain shares those among some chains.
func BatchesInChain(chains int) int { return max(2, (BatchesInAll+chains-1)/chains) }

// average is the mean of some function of a batch, and the variance of that mean. The variance allows for the
// correlation between neighbours, which a slow chain has.
func (b Batches) average(of func(Batch) float64) (mean, variance float64) {
	const mostCorrelation = 0.8
	values := make([]float64, 0, 2*BatchesInAll)
	for _, chain := range b {
		for _, batch := range chain {
			values = append(values, of(batch))
		}
	}
	mean, variance = stat.MeanVariance(values, nil)
	covariance := 0.0
	for k := 1; k < len(values); k++ {
		if k%len(b[0]) > 0 {
			covariance += (values[k-1] - mean) * (values[k] - mean) / float64(len(values)-len(b))
		}
	}
	if covariance > 0 {
		rho := min(covariance/variance, mostCorrelation)
		variance *= (1 + rho) / (1 - rho)
	}
	return mean, variance / float64(len(values))
}

// Moments are the means and sds of a posterior's variables, with their Monte Carlo errors.
type Moments struct {
	Mean, SD []float64
	// These are the variances of each mean and of each sd's logarithm.
	meanVariance, logSDVariance []float64
	// batches is nil for a closed form.
	batches Batches
}

// ExactMoments have no errors.
func ExactMoments(mean, sd []float64) Moments {
	none := make([]float64, len(mean))
	return Moments{Mean: mean, SD: sd, meanVariance: none, logSDVariance: none}
}

// Moments pools the batches, and takes the errors from how they differ.
func (b Batches) Moments() Moments {
	m := Moments{batches: b}
	for i := range b[0][0].Mean {
		mean, meanVariance := b.average(func(batch Batch) float64 { return batch.Mean[i] })
		m.Mean, m.meanVariance = append(m.Mean, mean), append(m.meanVariance, meanVariance)
		square, squareVariance := b.average(func(batch Batch) float64 { return m.square(batch, i) })
		m.SD, m.logSDVariance = append(m.SD, math.Sqrt(square)), append(m.logSDVariance, squareVariance/(4*square*square))
	}
	return m
}

// square is a batch's estimate of a variable's variance. Draws lie closer to their own mean than to the true one, by
// that mean's variance.
func (m Moments) square(b Batch, i int) float64 {
	off := b.Mean[i] - m.Mean[i]
	return b.Variance[i] + off*off + m.meanVariance[i]
}

// ESS is the effective sample size of a variable's mean.
func (m Moments) ESS(variable int) float64 {
	return m.SD[variable] * m.SD[variable] / m.meanVariance[variable]
}

// spread is the logarithm of the root mean square of some variables' sds, each in a unit of its own, and its variance.
func (m Moments) spread(variables []int, units []float64) (logSpread, variance float64) {
	if m.batches == nil {
		return 0, 0 // a closed form is its own unit
	}
	square, squareVariance := m.batches.average(func(b Batch) (mean float64) {
		for _, i := range variables {
			mean += m.square(b, i) / (units[i] * units[i])
		}
		return mean / float64(len(variables))
	})
	return math.Log(square) / 2, squareVariance / (4 * square * square)
}
