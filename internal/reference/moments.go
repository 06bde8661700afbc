package reference

import "gradlab/internal/engine"

// moments are the mean and variance of each checked component over some draws.
type moments struct {
	draws          int
	mean, variance []float64
}

func momentsOf(m engine.Moments) moments { return moments{m.Count, m.Means(), m.Variances()} }

// pool returns the moments of equal batches together.
func pool(batches []moments) moments {
	n, count := len(batches[0].mean), float64(len(batches))
	all := moments{len(batches) * batches[0].draws, make([]float64, n), make([]float64, n)}
	for i := range n {
		for _, b := range batches {
			all.mean[i] += b.mean[i] / count
		}
		for _, b := range batches {
			all.variance[i] += b.squaresAbout(i, all.mean[i]) / float64(all.draws-1)
		}
	}
	return all
}

// squaresAbout is the sum of a component's squared distances from a centre.
func (m moments) squaresAbout(i int, centre float64) float64 {
	return float64(m.draws-1)*m.variance[i] + float64(m.draws)*(m.mean[i]-centre)*(m.mean[i]-centre)
}
