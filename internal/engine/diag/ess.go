package diag

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Geyer is the paper's ESS of one chain, from Geyer's (1992) initial monotone sequence. It never exceeds the length.
func (w *Workspace) Geyer(chain []float64) float64 {
	w.pairs.reset(chain, len(chain))
	total, previous := 0.0, math.Inf(1)
	for k := range len(chain) / 2 {
		if previous = min(previous, w.pairs.pair(k)); previous <= 0 {
			break
		}
		total += previous
	}
	return float64(len(chain)) / max(1, 2*total/w.pairs.lag(0)-1)
}

// pooledESS is the ESS of Vehtari et al. (2021) for chains laid end to end, ending its sum as R's posterior does.
func (w *Workspace) pooledESS(chains []float64, length int) float64 {
	p := &w.pairs
	p.reset(chains, length)
	biased := p.lag(0)
	within := biased * float64(length) / float64(length-1)
	pooled := biased + stat.Variance(p.means, nil)
	if defined := pooled > 0; !defined {
		return math.NaN()
	}
	rho := func(autocovariance float64) float64 { return 1 - (within-autocovariance)/pooled }

	k, pair := 0, 1+rho(p.lag(1))
	total, previous := 0.0, math.Inf(1)
	for 2*k < length-5 && pair > 0 {
		previous = min(previous, pair)
		total += previous
		k++
		pair = 2 * rho(p.pair(k)/2)
	}
	tau := 2.0 // what posterior gives when even the first pair is not positive
	if k > 0 {
		last := rho(p.lag(2 * k))
		if pair < 0 {
			last = max(last, 0)
		}
		tau = 2*total - 1 + last
	}
	draws := float64(len(chains))
	return draws / max(tau, 1/math.Log10(draws))
}
