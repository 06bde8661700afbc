package diag

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Across holds the diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), which compare
// half-chains, and the quantiles that their sort gives for free.
type Across struct {
	Bulk, Tail, Rhat float64
	// MCSE is the Monte Carlo standard error of the mean.
	MCSE float64
	// Lower and Upper bound the central 95% of the draws.
	Lower, Upper float64
}

// UndefinedAcross is all NaN.
func UndefinedAcross() Across {
	nan := math.NaN()
	return Across{nan, nan, nan, nan, nan, nan}
}

// Across computes them as R's posterior package does.
func (w *Workspace) Across(chains [][]float64) Across {
	return w.across(chains, math.NaN(), math.NaN())
}

// across is told the R-hat and the ESS of a transform of the draws that ties make constant.
func (w *Workspace) across(chains [][]float64, constantRhat, constantESS float64) Across {
	// Halves come first. The middle draw of an odd chain counts only towards quantiles and the variance.
	length := len(chains[0])
	half := length / 2
	all := appendHalves(resize(w.split, len(chains)*length)[:0], chains)
	halves := all
	for _, chain := range chains {
		all = append(all, chain[half:length-half]...)
	}
	w.split, w.transformed = all, resize(w.transformed, len(halves))
	z, r := w.transformed, &w.ranker
	r.yield = w.Yield
	r.sort(all)

	a := Across{Lower: r.quantile(0.025), Upper: r.quantile(0.975), Tail: math.Inf(1)}
	a.MCSE = math.Sqrt(variance(all) / w.pooledESS(halves, half))
	r.normalScores(z, r.sorted)
	a.Bulk, a.Rhat = w.pooledESS(z, half), rhat(z, half)
	r.normalScores(z, r.folded())
	a.Rhat = max(a.Rhat, definedOr(rhat(z, half), constantRhat))
	// An indicator and its complement have the same ESS, so each tail takes the rarer one.
	for _, tail := range [][]draw{r.upTo(r.quantile(0.05)), r.sorted[len(r.upTo(r.quantile(0.95))):]} {
		a.Tail = min(a.Tail, definedOr(w.indicatorESS(tail, z, half), constantESS))
	}
	return a
}

func definedOr(v, otherwise float64) float64 {
	if math.IsNaN(v) {
		return otherwise
	}
	return v
}

// rhat is the potential scale reduction of chains laid end to end.
func rhat(chains []float64, length int) float64 {
	count := len(chains) / length
	means, within := make([]float64, count), 0.0
	for c := range means {
		chain := chains[c*length:][:length]
		means[c] = floats.Sum(chain) / float64(length)
		within += variance(chain) / float64(count)
	}
	if within == 0 {
		return math.NaN()
	}
	return math.Sqrt(stat.Variance(means, nil)/within + float64(length-1)/float64(length))
}

func variance(x []float64) float64 {
	_, squares := Moments(x)
	return squares / float64(len(x)-1)
}

// Moments returns the mean of x and its sum of squared deviations.
func Moments(x []float64) (mean, squares float64) {
	mean = floats.Sum(x) / float64(len(x))
	var even, odd float64
	for ; len(x) >= 2; x = x[2:] {
		even += (x[0] - mean) * (x[0] - mean)
		odd += (x[1] - mean) * (x[1] - mean)
	}
	for _, v := range x {
		even += (v - mean) * (v - mean)
	}
	return mean, even + odd
}

// SplitRhat is R-hat on half-chains without ranks: a quick stand-in while chains run.
func SplitRhat(chains [][]float64) float64 {
	return rhat(appendHalves(make([]float64, 0, len(chains)*len(chains[0])), chains), len(chains[0])/2)
}

func appendHalves(dst []float64, chains [][]float64) []float64 {
	for _, chain := range chains {
		half := len(chain) / 2
		dst = append(append(dst, chain[:half]...), chain[len(chain)-half:]...)
	}
	return dst
}
