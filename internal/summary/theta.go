package summary

import (
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/model"
)

// ThetaDraws returns one element of a field's θ for each chain: the draws, or during burn-in its latter half so far.
func (s *Sampler) ThetaDraws(field, element int) (chains [][]float64) {
	done := s.Done()
	from := s.BurnIn
	if done <= s.BurnIn {
		from = done / 2
	}
	for _, log := range s.Chains {
		chains = append(chains, log.Traces().Hyper[engine.HyperColumn(field, element)][from:done])
	}
	return chains
}

// Kappa is the current κ, averaged over the fields and the chains.
func (s *Sampler) Kappa() (mean float64) {
	for _, log := range s.Chains {
		for _, kappa := range log.State().Kappa {
			mean += kappa / float64(len(s.Chains)*s.Model.Fields)
		}
	}
	return mean
}

// Theta summarises each field's θ. Like x's, its ESS is Geyer's, averaged over the chains.
func (s *Sampler) Theta() (results []engine.ThetaResult) {
	var workspace diag.Workspace
	for field := range s.Model.Fields {
		for element, name := range model.ThetaNames {
			none := engine.Undefined()
			r := engine.ThetaResult{Name: name, Field: field + 1, Mean: none, SD: none, ESS: none}
			if chains := s.ThetaDraws(field, element); s.Kept() > 0 {
				pooled := slices.Concat(chains...)
				mean, squares := diag.Moments(pooled)
				r.Mean, r.SD = engine.Number(mean), engine.Number(math.Sqrt(squares/float64(len(pooled)-1)))
				if r.Reason = diag.Check(chains); r.Reason == "" {
					r.ESS = 0
					for _, chain := range chains {
						r.ESS += engine.Number(cappedESS(&workspace, chain) / float64(len(chains)))
					}
				}
			}
			results = append(results, r)
		}
	}
	return results
}

// ThetaTable is what the samplers learnt of θ as text, under a header.
func ThetaTable(samplers []engine.SamplerResult) [][]string {
	rows := [][]string{{"sampler", "field", "κ", "log ℓ²", "sd", "ESS", "log σ²ₓ", "sd", "ESS"}}
	for _, s := range samplers {
		for pair := range slices.Chunk(s.Theta, len(model.ThetaNames)) {
			row := []string{s.Label, Count(pair[0].Field), Format(*s.Kappa)}
			for _, element := range pair {
				row = append(row, Format(element.Mean), Format(element.SD), Format(element.ESS))
			}
			rows = append(rows, row)
		}
	}
	return rows
}
