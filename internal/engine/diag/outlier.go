package diag

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Outlier finds the one chain, of three or more, that accounts for nearly all of their R-hat's excess over 1.
func (w *Workspace) Outlier(chains [][]float64, rhat float64) (chain int, found bool) {
	if len(chains) < 3 {
		return 0, false
	}
	chain = w.farthest(chains)
	others := w.acrossWithTies(slices.Delete(slices.Clone(chains), chain, chain+1)).Rhat
	const mostLeft = 0.1
	return chain, math.IsNaN(others) || others-1 < mostLeft*(rhat-1) // the others have none if they are all one value
}

// farthest is the chain whose halves lie farthest from the rest, in the ranks of their draws or of their distances from the median.
func (w *Workspace) farthest(chains [][]float64) int {
	half := len(chains[0]) / 2
	w.split = appendHalves(w.split[:0], chains)
	w.transformed = resize(w.transformed, len(w.split))
	w.ranker.yield = w.Yield
	w.ranker.sort(w.split)
	distances := make([]float64, len(chains))
	for _, ordered := range [][]draw{w.ranker.sorted, w.ranker.folded()} {
		w.ranker.normalScores(w.transformed, ordered)
		centre := floats.Sum(w.transformed) / float64(len(w.transformed))
		for h := range 2 * len(chains) {
			offset := floats.Sum(w.transformed[h*half:][:half])/float64(half) - centre
			distances[h/2] += offset * offset
		}
	}
	return floats.MaxIdx(distances)
}
