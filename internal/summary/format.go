package summary

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gradlab/internal/engine"
)

// Dash stands for an undefined number.
const Dash = "–"

// Format writes a number for people, to three significant digits or as a whole number.
func Format(n engine.Number) string { return FormatDigits(n, 3) }

// FormatDigits is Format with another number of significant digits.
func FormatDigits(n engine.Number, digits int) string {
	v, size := float64(n), math.Abs(float64(n))
	switch {
	case !n.Defined():
		return Dash
	case v == 0:
		return "0"
	case size < 1e-4 || size >= 1e9:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		return fmt.Sprint(mantissa, "e", power)
	case size >= 999.5:
		return Count(int(math.Round(v)))
	}
	return strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
}

// Count writes a whole number with commas between its thousands.
func Count(n int) string {
	if n > -1000 && n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Count(n/1000), max(n, -n)%1000)
}

// Percent writes a rate.
func Percent(n engine.Number) string {
	if !n.Defined() {
		return Dash
	}
	return fmt.Sprintf("%.0f%%", 100*n)
}

// Column is one column of the ranking.
type Column struct {
	// Key is its name in JSON, and Help says what it means.
	Key, Title, Help string
	Value            func(engine.SamplerResult) engine.Number
	format           func(engine.Number) string
}

// Text is the column's cell for people.
func (c Column) Text(r engine.SamplerResult) string {
	if c.Key == "acceptance" && !r.Delta.Defined() && r.Evaluations.Defined() {
		return FormatDigits(r.Evaluations, 2) + " evals" // a slice sampler never rejects
	}
	return c.format(c.Value(r))
}

// Columns lists the ranking's columns, for the page, the terminal and downloads.
var Columns = []Column{
	{"delta", "δ", "The step size", func(r engine.SamplerResult) engine.Number { return r.Delta }, Format},
	{"acceptance", "accepted", "The share of proposals accepted, or a slice sampler's likelihood evaluations an iteration", func(r engine.SamplerResult) engine.Number { return r.Acceptance }, Percent},
	{"seconds", "seconds", "A chain's computing time, burn-in included", func(r engine.SamplerResult) engine.Number { return r.Seconds }, Format},
	{"ess_min", "min ESS", "The smallest effective sample size over the components of x", func(r engine.SamplerResult) engine.Number { return r.ESSMin }, Format},
	{"ess_median", "median", "The median effective sample size", func(r engine.SamplerResult) engine.Number { return r.ESSMedian }, Format},
	{"ess_max", "max", "The largest effective sample size", func(r engine.SamplerResult) engine.Number { return r.ESSMax }, Format},
	{"min_ess_per_second", "min ESS/s", "The paper's score: minimum ESS over seconds", func(r engine.SamplerResult) engine.Number { return r.MinESSPerSecond }, Format},
	{"rhat_max", "R-hat", "The largest split R-hat over the components; near 1 when the chains agree", func(r engine.SamplerResult) engine.Number { return r.RhatMax }, Format},
}

// Table is the ranking as text, under a header.
func Table(samplers []engine.SamplerResult) [][]string {
	rows := [][]string{{"sampler"}}
	for _, column := range Columns {
		rows[0] = append(rows[0], column.Title)
	}
	for _, s := range Ranked(samplers) {
		row := []string{s.Label}
		for _, column := range Columns {
			row = append(row, column.Text(s))
		}
		rows = append(rows, row)
	}
	return rows
}
