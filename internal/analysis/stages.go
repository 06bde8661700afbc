package analysis

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
)

// stage handles one row of the data: its component in each field, with that component's chains end to end.
type stage func(f *Final, scratch *Scratch, components []int, pooled [][]float64)

// rank is the first stage: the moments, and each chain's ESS.
func (s *Sampler) rank(f *Final, scratch *Scratch, components []int, pooled [][]float64) {
	count := float64(len(pooled[0]))
	for field, i := range components {
		mean, squares := diag.Moments(pooled[field])
		f.Mean[i], f.SD[i] = mean, math.Sqrt(squares/(count-1))
		chains := split(pooled[field], f.draws)
		if reason := diag.Check(chains); reason != "" {
			f.explain(reason)
			continue
		}
		for c, chain := range chains {
			f.ESS[c][i] = CappedESS(&scratch.diag, chain)
		}
	}
	s.Model.Family.Expect(s.Model.Observations, pooled)
	for field, i := range components {
		f.Response[i] = floats.Sum(pooled[field]) / count
	}
}

// CappedESS allows a chain no more effective draws than distinct ones. Geyer's estimate takes a few brief
// excursions of a stuck chain for white noise.
func CappedESS(w *diag.Workspace, chain []float64) float64 {
	moves, _ := diag.Moves(chain)
	return min(w.Geyer(chain), float64(moves+1))
}

// compare is the second stage: the diagnostics across chains.
func (s *Sampler) compare(f *Final, scratch *Scratch, components []int, pooled [][]float64) {
	for field, i := range components {
		if chains := split(pooled[field], f.draws); diag.Check(chains) == "" {
			across := scratch.diag.Across(chains)
			f.Rhat[i], f.Bulk[i], f.Tail[i], f.MCSE[i] = across.Rhat, across.Bulk, across.Tail, across.MCSE
			f.Lower[i], f.Upper[i] = across.Lower, across.Upper
		}
	}
}
