package diag

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Geyer is the paper's ESS of one chain, from Geyer's (1992) initial monotone sequence. It never exceeds the length.
func (w *Workspace) Geyer(chain []float64) float64 {
	w.pairs.reset(chain, len(chain), w.Yield)
	total, previous := 0.0, math.Inf(1)
	for k := range len(chain) / 2 {
		if previous = min(previous, w.pairs.pair(k)); previous <= 0 {
			break
		}
		total += previous
	}
	return float64(len(chain)) / max(1, 2*total/w.pairs.lag(0)-1)
}

// pooledESS is the ESS of Vehtari et al. (2021) for chains laid end to end.
func (w *Workspace) pooledESS(chains []float64, length int) float64 {
	w.pairs.reset(chains, length, w.Yield)
	return essOf(&w.pairs, w.pairs.means, length)
}

// indicatorESS is the pooled ESS of chains that are 1 at the given draws and 0 elsewhere. It may overwrite chains.
func (w *Workspace) indicatorESS(ones []draw, chains []float64, length int) float64 {
	if w.rare.reset(ones, len(chains)/length, length) {
		return essOf(&w.rare, w.rare.means, length)
	}
	clear(chains)
	for _, one := range ones {
		if one.index < len(chains) {
			chains[one.index] = 1
		}
	}
	return w.pooledESS(chains, length)
}

// autocovariances are averaged over chains. pair(k) is lag(2k) + lag(2k+1).
type autocovariances interface {
	lag(k int) float64
	pair(k int) float64
}

// essOf ends its sum as R's posterior does.
func essOf(p autocovariances, means []float64, length int) float64 {
	biased := p.lag(0)
	within := biased * float64(length) / float64(length-1)
	pooled := biased + stat.Variance(means, nil)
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
	draws := float64(len(means) * length)
	return draws / max(tau, 1/math.Log10(draws))
}
