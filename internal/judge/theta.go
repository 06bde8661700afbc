package judge

import (
	"math"
	"slices"

	"gradlab/internal/engine/diag"
	"gradlab/internal/num"
	"gradlab/internal/trace"
)

// thetaEvidence is how θ mixes.
type thetaEvidence struct {
	results []ThetaResult
	// leastESS is each chain's minimum over θ's elements. Where one is stuck, it is the most that it can be.
	leastESS []float64
	worst    Diagnostics
	stuck    bool
}

func examineTheta(t trace.Trace, compare func(chains [][]float64) diag.Across) thetaEvidence {
	var workspace diag.Workspace
	count := len(t.Chains)
	e := thetaEvidence{leastESS: slices.Repeat([]float64{math.Inf(1)}, count), worst: flawless()}
	for column, h := range t.Theta {
		none := num.Undefined()
		r := ThetaResult{
			Name: h.Name, Symbol: h.Symbol, Field: h.Field + 1, Input: h.Input, Setting: h.Setting,
			Mean: none, SD: none, ESS: none, Rhat: none, ESSBulk: none, ESSTail: none, Median: none, Lower: none, Upper: none,
		}
		draws := len(t.Chains[0].Theta[column])
		if draws == 0 {
			e.results, e.stuck = append(e.results, r), true
			continue
		}
		var chains [][]float64
		total := 0.0
		for c := range t.Chains {
			chain := t.Chains[c].Theta[column]
			moves, _ := diag.Moves(chain)
			ess := float64(moves + 1)
			if diag.Check([][]float64{chain}) == "" {
				ess = CappedESS(&workspace, chain)
			}
			chains, e.leastESS[c], total = append(chains, chain), min(e.leastESS[c], ess), total+ess/float64(count)
		}
		pooled := slices.Concat(chains...)
		mean, squares := diag.Moments(pooled)
		r.Lower, r.Median, r.Upper = settingQuantiles(pooled, h.Power)
		r.Mean, r.SD = num.Float(mean), num.Float(math.Sqrt(squares/float64(count*draws-1)))
		if r.Reason = diag.Check(chains); r.Reason == "" {
			across := compare(chains)
			r.ESS, r.Rhat, r.ESSBulk, r.ESSTail = num.Float(total), num.Float(across.Rhat), num.Float(across.Bulk), num.Float(across.Tail)
			e.worst = e.worst.worse(diagnosticsOf(across))
		}
		e.results, e.stuck = append(e.results, r), e.stuck || r.Reason != ""
	}
	return e
}

// settingQuantiles sorts the draws of an element of θ, and gives the 2.5%, 50% and 97.5% points of its setting.
func settingQuantiles(draws []float64, power float64) (lower, median, upper num.Float) {
	slices.Sort(draws)
	at := func(p float64) num.Float {
		return num.Float(math.Exp(draws[int(math.Round(p*float64(len(draws)-1)))] / power))
	}
	return at(0.025), at(0.5), at(0.975)
}

// Theta describes each hyperparameter of a trace. Like x's, its ESS is Geyer's, averaged over the chains.
func Theta(t trace.Trace) []ThetaResult { return examineTheta(t, new(diag.Workspace).Across).results }
