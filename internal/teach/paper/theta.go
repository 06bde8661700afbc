package paper

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/teach/paper/printed"
)

const thetaLegend = "θ is the kernel's two hyperparameters, on a log scale: σ²ₓ is the prior's variance, and ℓ its lengthscale. " +
	"κ is the variance of θ's proposal after tuning, so larger means longer steps. Each ESS is of one chain's draws of that hyperparameter. " +
	"The ESS ratio is our smaller ESS over the paper's, scaled to as many draws; the joint scheme agrees if that is from 0.5 to 2. " +
	"A Gibbs scheme's ESS is too small to measure from one chain, so it agrees if the joint scheme has at least five times as much."

// ThetaTable is the hyperparameter table, from one chain of each sampler.
type ThetaTable struct {
	Setting string     `json:"setting"`
	Rows    []ThetaRow `json:"rows"`
}

// ThetaRow sets one sampler of θ beside the paper.
type ThetaRow struct {
	Paper printed.ThetaRow     `json:"paper"`
	Here  *judge.SamplerResult `json:"gradlab"`
	// ESSRatio is ours over the paper's, for the worse element of θ and scaled to as many draws.
	ESSRatio num.Float `json:"ess_ratio"`
	Verdict  string    `json:"verdict"`
}

const paperThetaDraws = 10000

func worstESS(r judge.SamplerResult) num.Float { return min(r.Theta[0].ESS, r.Theta[1].ESS) }

// newThetaTable judges the joint scheme by its ESS. That of a Gibbs scheme is too small to measure from one chain,
// so it is judged by the paper's point: that the joint scheme is far ahead of it.
func newThetaTable(setting string, results []judge.SamplerResult) *ThetaTable {
	t := &ThetaTable{Setting: setting}
	for i, theirs := range printed.ThetaRows {
		here := results[i]
		row := ThetaRow{Paper: theirs, Here: &here}
		row.ESSRatio = worstESS(here) * paperThetaDraws / num.Float(float64(here.Draws)*min(theirs.ESSVariance, theirs.ESSLengthscale))
		switch lead := min(results[0].Theta[0].ESS/here.Theta[0].ESS, results[0].Theta[1].ESS/here.Theta[1].ESS); {
		case here.Draws < paperThetaDraws:
			row.Verdict = "too short to judge"
		case i == 0 && math.Abs(math.Log2(float64(row.ESSRatio))) <= 1:
			row.Verdict = "agrees: " + times(row.ESSRatio)
		case i == 0:
			row.Verdict = "differs: " + times(row.ESSRatio)
		case lead >= 5:
			row.Verdict = "agrees: the joint scheme has " + num.FormatDigits(lead, 2) + " times its ESS"
		default:
			row.Verdict = "differs: the joint scheme has " + num.FormatDigits(lead, 2) + " times its ESS"
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Cells is the table as text, with the paper's figures in brackets. A nil table has the paper's alone.
func (t *ThetaTable) Cells() [][]string {
	cells := [][]string{{"sampler", "seconds", "κ", "ESS of σ²ₓ", "ESS of ℓ²", "ESS ratio", "verdict"}}
	for i, p := range printed.ThetaRows {
		here, row := slices.Repeat([]num.Float{num.Undefined()}, 4), ThetaRow{ESSRatio: num.Undefined(), Verdict: "not run"}
		if t != nil {
			row = t.Rows[i]
			here = []num.Float{row.Here.Seconds, row.Here.Statistics["kappa"], row.Here.Theta[1].ESS, row.Here.Theta[0].ESS}
		}
		line := []string{p.Sampler}
		for k, printed := range []float64{p.Seconds, p.Kappa, p.ESSVariance, p.ESSLengthscale} {
			line = append(line, beside(here[k], fmt.Sprint(printed)))
		}
		cells = append(cells, append(line, ratio(row.ESSRatio), row.Verdict))
	}
	return cells
}
