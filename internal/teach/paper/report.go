// Package paper repeats the paper's experiments, and sets the results beside the printed ones.
package paper

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/viz"
)

// Caveat applies to every comparison of times.
const Caveat = "Seconds from another machine and program do not compare with these; rankings and effective sample sizes do."

// Margins says what it takes for a row of the tables to agree.
const Margins = "A row agrees when its median ESS is within 15% of the paper's for mgrad, agrad-u and agrad-z, and within 35% for the " +
	"baselines, or a factor of two on the regressions, where theirs is small and noisy."

// ThetaLegend explains the table of θ.
const ThetaLegend = "θ is the kernel's two hyperparameters, on a log scale: σ²ₓ is the prior's variance, and ℓ its lengthscale. " +
	"κ is the variance of θ's proposal after tuning, so larger means longer steps. Each ESS is of one chain's draws of that hyperparameter. " +
	"The ESS ratio is our smaller ESS over the paper's, scaled to as many draws; the joint scheme agrees if that is from 0.5 to 2. " +
	"A Gibbs scheme's ESS is too small to measure from one chain, so it agrees if the joint scheme has at least five times as much."

// Report is the reproduction so far.
type Report struct {
	Repeats     int                   `json:"repeats"`
	Tables      []Table               `json:"tables"`
	Theta       *ThetaTable           `json:"theta,omitempty"`
	Sweep       []analysis.SweepCurve `json:"sweep,omitempty"`
	Climb       *Climb                `json:"mnist,omitempty"`
	Caveat      string                `json:"caveat"`
	Corrections []printed.Correction  `json:"corrections"`
	Figures     []Figure              `json:"-"`
}

// Figure is one of the paper's figures, computed here.
type Figure struct {
	Name, Title string
	viz.Figure
}

// Table is one data set's.
type Table struct {
	Dataset string `json:"dataset"`
	// Data says whether the rows are the authors'. Skipped says why there are no results.
	Data    string `json:"data"`
	Skipped string `json:"skipped,omitempty"`
	Rows    []Row  `json:"rows"`
	// Ranking says whether the best sampler is the paper's.
	Ranking string `json:"ranking,omitempty"`
}

// Row sets one sampler beside the paper. Each ratio is ours over the paper's.
type Row struct {
	Sampler        string                  `json:"sampler"`
	Paper          printed.Row             `json:"paper"`
	Here           *analysis.SamplerResult `json:"gradlab"`
	DeltaRatio     analysis.Number         `json:"delta_ratio"`
	ESSMedianRatio analysis.Number         `json:"ess_median_ratio"`
	Agrees         bool                    `json:"agrees"`
	Verdict        string                  `json:"verdict"`
}

// PrintedTable holds the paper's figures alone.
func PrintedTable(dataset string) Table {
	t := Table{Dataset: dataset}
	for _, theirs := range printed.Table(dataset) {
		t.Rows = append(t.Rows, Row{Sampler: theirs.Sampler, Paper: theirs, DeltaRatio: analysis.Undefined(), ESSMedianRatio: analysis.Undefined()})
	}
	return t
}

// judge allows 15% for the paper's three samplers and 35% for its baselines, whose ESS is small and noisy;
// on the regressions they are noisier still, and get a factor of two.
func (r *Row) judge(here analysis.SamplerResult) {
	r.Here, r.DeltaRatio, r.ESSMedianRatio = &here, here.Delta/r.Paper.Delta, here.ESSMedian/r.Paper.ESSMedian
	low, high, margin := 0.65, 1.35, "35%"
	if slices.Contains([]string{"mgrad", "agrad-u", "agrad-z"}, r.Sampler) {
		low, high, margin = 0.85, 1.15, "15%"
	} else if strings.HasPrefix(r.Paper.Dataset, "regression") {
		low, high, margin = 0.5, 2, "a factor of two"
	}
	switch ratio := float64(r.ESSMedianRatio); {
	case ratio >= low && ratio <= high:
		r.Agrees, r.Verdict = true, "agrees: "+times(r.ESSMedianRatio)
	case ratio > high:
		r.Verdict = "higher, by more than " + margin + ": " + times(r.ESSMedianRatio)
	case ratio < low:
		r.Verdict = "lower, by more than " + margin + ": " + times(r.ESSMedianRatio)
	default:
		r.Verdict = "no ESS"
	}
}

func (t *Table) rank() {
	best := func(score func(Row) analysis.Number) string {
		return slices.MaxFunc(t.Rows, func(a, b Row) int { return cmp.Compare(score(a), score(b)) }).Sampler
	}
	printed, here := best(func(r Row) analysis.Number { return r.Paper.MinESSPerSecond }), best(func(r Row) analysis.Number { return r.Here.MinESSPerSecond })
	t.Ranking = here + " ranks first, as in the paper."
	if here != printed {
		t.Ranking = fmt.Sprintf("%s ranks first here, and %s in the paper.", here, printed)
	}
}

// beside writes our figure, then the paper's in brackets.
func beside(here analysis.Number, printed string) string {
	return fmt.Sprintf("%s (%s)", analysis.Format(here), printed)
}

func ratio(n analysis.Number) string {
	if !n.Defined() {
		return analysis.Dash
	}
	return fmt.Sprintf("%.2f", n)
}

func times(n analysis.Number) string { return ratio(n) + " times the paper's" }

// Cells is the table as text, with the paper's figures in brackets.
func (t Table) Cells() [][]string {
	cells := [][]string{{"sampler", "δ", "seconds", "min ESS", "median ESS", "max ESS", "min ESS/s", "δ ratio", "verdict on the median ESS"}}
	none := analysis.Undefined()
	for _, r := range t.Rows {
		h, p := analysis.SamplerResult{Delta: none, Seconds: none, ESSMin: none, ESSMedian: none, ESSMax: none, MinESSPerSecond: none}, r.Paper
		if r.Here != nil {
			h = *r.Here
		}
		pair := func(here, printed analysis.Number) string { return beside(here, fmt.Sprint(printed)) }
		cells = append(cells, []string{
			r.Sampler, beside(h.Delta, cmp.Or(p.DeltaText, "none")), pair(h.Seconds, p.Seconds), pair(h.ESSMin, p.ESSMin), pair(h.ESSMedian, p.ESSMedian),
			pair(h.ESSMax, p.ESSMax), pair(h.MinESSPerSecond, p.MinESSPerSecond), ratio(r.DeltaRatio), cmp.Or(r.Verdict, "not run"),
		})
	}
	return cells
}

// ThetaTable is the hyperparameter table, from one chain of each sampler.
type ThetaTable struct {
	Setting string     `json:"setting"`
	Rows    []ThetaRow `json:"rows"`
}

// ThetaRow sets one sampler of θ beside the paper.
type ThetaRow struct {
	Paper printed.ThetaRow        `json:"paper"`
	Here  *analysis.SamplerResult `json:"gradlab"`
	// ESSRatio is ours over the paper's, for the worse element of θ and scaled to as many draws.
	ESSRatio analysis.Number `json:"ess_ratio"`
	Verdict  string          `json:"verdict"`
}

const paperThetaDraws = 10000

func worstESS(r analysis.SamplerResult) analysis.Number { return min(r.Theta[0].ESS, r.Theta[1].ESS) }

// newThetaTable judges the joint scheme by its ESS. That of a Gibbs scheme is too small to measure from one chain,
// so it is judged by the paper's point: that the joint scheme is far ahead of it.
func newThetaTable(setting string, results []analysis.SamplerResult) *ThetaTable {
	t := &ThetaTable{Setting: setting}
	for i, theirs := range printed.ThetaRows {
		here := results[i]
		row := ThetaRow{Paper: theirs, Here: &here}
		row.ESSRatio = worstESS(here) * paperThetaDraws / analysis.Number(float64(here.Draws)*min(theirs.ESSVariance, theirs.ESSLengthscale))
		switch lead := min(results[0].Theta[0].ESS/here.Theta[0].ESS, results[0].Theta[1].ESS/here.Theta[1].ESS); {
		case here.Draws < paperThetaDraws:
			row.Verdict = "too short to judge"
		case i == 0 && math.Abs(math.Log2(float64(row.ESSRatio))) <= 1:
			row.Verdict = "agrees: " + times(row.ESSRatio)
		case i == 0:
			row.Verdict = "differs: " + times(row.ESSRatio)
		case lead >= 5:
			row.Verdict = "agrees: the joint scheme has " + analysis.FormatDigits(lead, 2) + " times its ESS"
		default:
			row.Verdict = "differs: the joint scheme has " + analysis.FormatDigits(lead, 2) + " times its ESS"
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Cells is the table as text, with the paper's figures in brackets. A nil table has the paper's alone.
func (t *ThetaTable) Cells() [][]string {
	cells := [][]string{{"sampler", "seconds", "κ", "ESS of σ²ₓ", "ESS of ℓ²", "ESS ratio", "verdict"}}
	for i, p := range printed.ThetaRows {
		here, row := slices.Repeat([]analysis.Number{analysis.Undefined()}, 4), ThetaRow{ESSRatio: analysis.Undefined(), Verdict: "not run"}
		if t != nil {
			row = t.Rows[i]
			here = []analysis.Number{row.Here.Seconds, row.Here.Statistics["kappa"], row.Here.Theta[1].ESS, row.Here.Theta[0].ESS}
		}
		line := []string{p.Sampler}
		for k, printed := range []float64{p.Seconds, p.Kappa, p.ESSVariance, p.ESSLengthscale} {
			line = append(line, beside(here[k], fmt.Sprint(printed)))
		}
		cells = append(cells, append(line, ratio(row.ESSRatio), row.Verdict))
	}
	return cells
}
