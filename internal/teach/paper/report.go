// Package paper repeats the paper's experiments, and sets the results beside the printed ones.
package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/viz"
)

// Caveat applies to every comparison of times.
const Caveat = "Seconds from another machine and program do not compare with these; rankings and effective sample sizes do."

// Margins says what it takes for a row of the tables to agree.
const Margins = "A row agrees when its median ESS is within 15% of the paper's for mgrad, agrad-u and agrad-z, and within 35% for the " +
	"baselines, or a factor of two on the regressions, where theirs is small and noisy."

// Report is the reproduction so far.
type Report struct {
	Repeats     int                   `json:"repeats"`
	Tables      []Table               `json:"tables"`
	Theta       *ThetaTable           `json:"theta,omitempty"`
	Sweep       []analysis.SweepCurve `json:"sweep,omitempty"`
	Climb       *Climb                `json:"mnist,omitempty"`
	Caveat      string                `json:"caveat"`
	Corrections []printed.Correction  `json:"corrections"`
	// Made has an entry for each finished table, by its name.
	Made    map[string]Made `json:"made"`
	Figures []Figure        `json:"-"`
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
	Sampler        string               `json:"sampler"`
	Paper          printed.Row          `json:"paper"`
	Here           *judge.SamplerResult `json:"gradlab"`
	DeltaRatio     num.Float            `json:"delta_ratio"`
	ESSMedianRatio num.Float            `json:"ess_median_ratio"`
	Agrees         bool                 `json:"agrees"`
	Verdict        string               `json:"verdict"`
}

// PrintedTable holds the paper's figures alone.
func PrintedTable(dataset string) Table {
	t := Table{Dataset: dataset}
	for _, theirs := range printed.Table(dataset) {
		t.Rows = append(t.Rows, Row{Sampler: theirs.Sampler, Paper: theirs, DeltaRatio: num.Undefined(), ESSMedianRatio: num.Undefined()})
	}
	return t
}

// judge allows 15% for the paper's three samplers and 35% for its baselines, whose ESS is small and noisy;
// on the regressions they are noisier still, and get a factor of two.
func (r *Row) judge(here judge.SamplerResult) {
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
	best := func(score func(Row) num.Float) string {
		return slices.MaxFunc(t.Rows, func(a, b Row) int { return cmp.Compare(score(a), score(b)) }).Sampler
	}
	printed, here := best(func(r Row) num.Float { return r.Paper.MinESSPerSecond }), best(func(r Row) num.Float { return r.Here.MinESSPerSecond })
	t.Ranking = here + " ranks first, as in the paper."
	if here != printed {
		t.Ranking = fmt.Sprintf("%s ranks first here, and %s in the paper.", here, printed)
	}
}

// beside writes our figure, then the paper's in brackets.
func beside(here num.Float, printed string) string {
	return fmt.Sprintf("%s (%s)", num.Format(here), printed)
}

func ratio(n num.Float) string {
	if !n.Defined() {
		return num.Dash
	}
	return fmt.Sprintf("%.2f", n)
}

func times(n num.Float) string { return ratio(n) + " times the paper's" }

// Cells is the table as text, with the paper's figures in brackets.
func (t Table) Cells() [][]string {
	cells := [][]string{{"sampler", "δ", "seconds", "min ESS", "median ESS", "max ESS", "min ESS/s", "δ ratio", "verdict on the median ESS"}}
	none := num.Undefined()
	for _, r := range t.Rows {
		h, p := judge.SamplerResult{Delta: none, Seconds: none, ESSMin: none, ESSMedian: none, ESSMax: none, MinESSPerSecond: none}, r.Paper
		if r.Here != nil {
			h = *r.Here
		}
		pair := func(here, printed num.Float) string { return beside(here, fmt.Sprint(printed)) }
		cells = append(cells, []string{
			r.Sampler, beside(h.Delta, cmp.Or(p.DeltaText, "none")), pair(h.Seconds, p.Seconds), pair(h.ESSMin, p.ESSMin), pair(h.ESSMedian, p.ESSMedian),
			pair(h.ESSMax, p.ESSMax), pair(h.MinESSPerSecond, p.MinESSPerSecond), ratio(r.DeltaRatio), cmp.Or(r.Verdict, "not run"),
		})
	}
	return cells
}
