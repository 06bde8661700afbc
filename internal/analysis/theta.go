package analysis

import (
	"math"
	"slices"

	"gradlab/internal/engine/diag"
)

// ColumnDraws returns one of the entry's Columns for each chain: the draws, or during burn-in its latter half so far.
func (s *Sampler) ColumnDraws(column int) (chains [][]float64) {
	done := s.Done()
	from := s.BurnIn
	if done <= s.BurnIn {
		from = done / 2
	}
	for _, log := range s.Chains {
		chains = append(chains, log.Traces().Columns[column][from:done])
	}
	return chains
}

// thetaEvidence is how θ mixes.
type thetaEvidence struct {
	results []ThetaResult
	// leastESS is each chain's minimum over θ's elements. Where one is stuck, it is the most that it can be.
	leastESS []float64
	worst    Diagnostics
	stuck    bool
}

// Theta summarises each field's θ. Like x's, its ESS is Geyer's, averaged over the chains.
func (s *Sampler) Theta() []ThetaResult { return s.exactTheta(s.Kept()).results }

func (s *Sampler) exactTheta(draws int) thetaEvidence {
	if !s.Sampler.Learns() {
		return thetaEvidence{worst: flawless()}
	}
	from := min(s.BurnIn, s.Done())
	return s.examineTheta(from, from+draws, len(s.Chains), new(diag.Workspace).Across)
}

// examineTheta looks at the iterations [from, to) of the first chains.
func (s *Sampler) examineTheta(from, to, count int, compare func(chains [][]float64) diag.Across) thetaEvidence {
	var workspace diag.Workspace
	e := thetaEvidence{leastESS: slices.Repeat([]float64{math.Inf(1)}, count), worst: flawless()}
	for column, h := range s.Hyperparameters {
		none := Undefined()
		r := ThetaResult{
			Name: h.Name, Symbol: h.Symbol, Field: h.Field + 1, Input: h.Input,
			Mean: none, SD: none, ESS: none, Rhat: none, ESSBulk: none, ESSTail: none,
		}
		if from == to {
			e.results, e.stuck = append(e.results, r), true
			continue
		}
		var chains [][]float64
		total := 0.0
		for c, log := range s.Chains[:count] {
			chain := log.Traces().Columns[column][from:to]
			moves, _ := diag.Moves(chain)
			ess := float64(moves + 1)
			if diag.Check([][]float64{chain}) == "" {
				ess = CappedESS(&workspace, chain)
			}
			chains, e.leastESS[c], total = append(chains, chain), min(e.leastESS[c], ess), total+ess/float64(count)
		}
		mean, squares := diag.Moments(slices.Concat(chains...))
		r.Mean, r.SD = Number(mean), Number(math.Sqrt(squares/float64(count*(to-from)-1)))
		if r.Reason = diag.Check(chains); r.Reason == "" {
			across := compare(chains)
			r.ESS, r.Rhat, r.ESSBulk, r.ESSTail = Number(total), Number(across.Rhat), Number(across.Bulk), Number(across.Tail)
			e.worst = e.worst.worse(Diagnostics{across.Rhat, math.Inf(1), across.Bulk, across.Tail})
		}
		e.results, e.stuck = append(e.results, r), e.stuck || r.Reason != ""
	}
	return e
}
