// Package tables lays out the ranking and its companions as text, for pages, terminals and files.
package tables

import (
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// Column is one column of the ranking.
type Column struct {
	// Key is its name in a CSV file, and Help says what it means.
	Key, Title, Help string
	// Text is its cell for people, and Exact for programs.
	Text, Exact func(judge.Standing) string
	// Fails, if set, says whether its value is one that makes a sampler unreliable.
	Fails func(judge.Standing) bool
}

func numeric(key, title, help string, format func(num.Float) string, value func(judge.Standing) num.Float) Column {
	return Column{
		Key: key, Title: title, Help: help,
		Text: func(s judge.Standing) string { return format(value(s)) }, Exact: func(s judge.Standing) string { return Cell(value(s)) },
	}
}

func verbal(key, title, help string, text func(judge.Standing) string) Column {
	return Column{Key: key, Title: title, Help: help, Text: text, Exact: text}
}

// marked adds the mark to a figure that rests on a cost which the sampler reported itself.
func marked(cost judge.Cost, c Column) Column {
	plain := c.Text
	c.Text = func(s judge.Standing) string {
		if s.Reports(cost) && c.Exact(s) != "" {
			return plain(s) + judge.ReportedMark
		}
		return plain(s)
	}
	return c
}

func scoreColumn() Column {
	c := numeric("score", "score", "A chain's smallest effective sample size over x and θ, for what it cost", num.Rounded, func(s judge.Standing) num.Float { return s.Score.Value })
	c.Text = judge.Standing.ScoreText
	return c
}

func essColumn(key, title, help string, value func(judge.Diagnostics) float64) Column {
	c := numeric(key, title, help+". It should be at least 100", whole, func(s judge.Standing) num.Float { return num.Float(value(s.Worst)) })
	c.Fails = func(s judge.Standing) bool { return value(s.Worst) < judge.TrustedESS }
	return c
}

func rhatColumn() Column {
	c := numeric("rhat", "R-hat", "The largest split R-hat over x and θ: near 1 when the chains agree. It should be at most 1.05", judge.FormatRhat,
		func(s judge.Standing) num.Float { return num.Float(s.Worst.Rhat) })
	c.Fails = func(s judge.Standing) bool { return s.Worst.Rhat > judge.ConvergedRhat }
	return c
}

func whole(n num.Float) string {
	if !n.Defined() {
		return num.Dash
	}
	return num.Count(int(n + 0.5))
}

// divergences is undefined for a sampler that has no paths.
func divergences(s judge.Standing) num.Float {
	if count, found := s.Statistics[sampler.Divergences.Name]; found {
		return count
	}
	return num.Undefined()
}

// ifKnown is empty for nil.
func ifKnown(answer *bool) string {
	if answer == nil {
		return ""
	}
	return strconv.FormatBool(*answer)
}

func acceptanceColumn() Column {
	c := numeric("acceptance", "accepted", "The share of proposals accepted. Where a draw is chosen along a path, it is "+
		"Stan's accept_stat. A slice sampler has its likelihood evaluations an iteration",
		num.Percent, func(s judge.Standing) num.Float { return s.Acceptance })
	c.Text = func(s judge.Standing) string {
		if !s.Declared.HasDelta && s.Evaluations.Defined() && s.Acceptance > 0.999 {
			return num.FormatDigits(s.Evaluations, 2) + " evals" // a slice sampler never rejects
		}
		return num.Percent(s.Acceptance)
	}
	return c
}

func placeColumn() Column {
	c := verbal("place", "place", "Samplers that are too close to call share a place, as in 1, 1, 3, and one that is not reliable has none", func(s judge.Standing) string {
		if s.Place == nil {
			return ""
		}
		return strconv.Itoa(*s.Place)
	})
	c.Text = func(s judge.Standing) string {
		if s.Place == nil {
			return num.Dash
		}
		return c.Exact(s)
	}
	return c
}

// columns are in the order of the CSV file, where a new one goes at the end.
var columns = []Column{
	numeric("delta", "δ", "The step size. Its meaning is each sampler's own: a variance, a length, an angle or a factor", num.Format, func(s judge.Standing) num.Float { return s.Delta }),
	acceptanceColumn(),
	marked(judge.Seconds, numeric("seconds", "seconds", "A chain's computing time, burn-in included", num.Format, func(s judge.Standing) num.Float { return s.Seconds })),
	numeric("ess_min", "min ESS", "A chain's smallest effective sample size over the components of x", num.Format, func(s judge.Standing) num.Float { return s.ESSMin }),
	numeric("ess_median", "median", "The median effective sample size", num.Format, func(s judge.Standing) num.Float { return s.ESSMedian }),
	numeric("ess_max", "max", "The largest effective sample size", num.Format, func(s judge.Standing) num.Float { return s.ESSMax }),
	marked(judge.Seconds, numeric("min_ess_per_second", "min ESS/s", "The paper's measure: the minimum ESS of x over seconds", num.Format, func(s judge.Standing) num.Float { return s.MinESSPerSecond })),
	numeric("rhat_max", "R-hat of x", "The largest split R-hat over the components of x", num.Format, func(s judge.Standing) num.Float { return s.RhatMax }),
	verbal("posterior", "θ", "Whether θ is fixed, learnt, or learnt with the likelihood's parameters", func(s judge.Standing) string { return s.Posterior }),
	placeColumn(),
	verbal("reliable", "reliable", "Whether its chains have converged, with enough ESS to trust", func(s judge.Standing) string { return strconv.FormatBool(s.Reliable) }),
	scoreColumn(),
	numeric("score_low", "from", "The lower end of the score's 95% interval", num.Rounded, func(s judge.Standing) num.Float { return s.Score.Low }),
	numeric("score_high", "to", "The upper end of the score's 95% interval", num.Rounded, func(s judge.Standing) num.Float { return s.Score.High }),
	essColumn("ess_bulk", "bulk ESS", "The smallest bulk ESS over x and θ, from all the chains together", func(d judge.Diagnostics) float64 { return d.Bulk }),
	essColumn("ess_tail", "tail ESS", "The same for the 5% and 95% quantiles", func(d judge.Diagnostics) float64 { return d.Tail }),
	rhatColumn(),
	numeric("burn_in", "burn-in", "The iterations before the draws. Their cost counts in the score", whole, judge.Standing.KnownBurnIn),
	numeric("draws", "draws", "The draws that each chain has", whole, func(s judge.Standing) num.Float { return num.Float(s.Draws) }),
	numeric("products", "products", "A chain's products with U", whole, func(s judge.Standing) num.Float { return s.Work.Products }),
	numeric("factorisations", "factorisations", "A chain's Cholesky factorisations", whole, func(s judge.Standing) num.Float { return s.Work.Factorisations }),
	marked(judge.Gradients, numeric("evaluations", "evaluations", "A chain's likelihood evaluations", whole, func(s judge.Standing) num.Float { return s.Work.Evaluations })),
	verbal("warning", "warning", "Why it is not reliable", func(s judge.Standing) string { return s.SamplerResult.Warning }),
	numeric("divergences", "divergences", "The paths that diverged after burn-in, in all the chains", whole, divergences),
	verbal("exact", "exact", "Whether the check of its steps found no fault. It is empty if the check could not tell", func(s judge.Standing) string { return ifKnown(s.Exact) }),
	marked(judge.Gradients, numeric("gradients", "gradients", "A chain's likelihood evaluations, with or without the gradient", whole, func(s judge.Standing) num.Float { return s.Work.Gradients })),
	verbal("agrees", "agrees", "Whether its means and sds agree with the reference. It is empty if that is not known", func(s judge.Standing) string { return ifKnown(s.Agrees) }),
	verbal("reported", "reported", "The costs that an outside entry gave itself", func(s judge.Standing) string { return strings.Join(s.Reported, " ") }),
}

// Columns picks columns by their keys.
func Columns(keys ...string) (picked []Column) {
	for _, key := range keys {
		picked = append(picked, columns[slices.IndexFunc(columns, func(c Column) bool { return c.Key == key })])
	}
	return picked
}

// Ranking is some columns of the ranking as text, under a header.
func Ranking(standings []judge.Standing, columns []Column) [][]string {
	rows := [][]string{{"sampler"}}
	for _, column := range columns {
		rows[0] = append(rows[0], column.Title)
	}
	for _, s := range standings {
		row := []string{s.Label}
		for _, column := range columns {
			row = append(row, column.Text(s))
		}
		rows = append(rows, row)
	}
	return rows
}

// ScoreColumns are those that a verdict rests on, and ChainColumns those of the paper's tables.
var (
	ScoreColumns = Columns("place", "score", "score_low", "score_high", "ess_bulk", "ess_tail", "rhat", "burn_in", "draws")
	ChainColumns = Columns("delta", "acceptance", "seconds", "ess_min", "ess_median", "ess_max", "min_ess_per_second")
)

// Cell writes a number for programs: all its digits, or nothing if it is undefined.
func Cell(n num.Float) string {
	if !n.Defined() {
		return ""
	}
	return strconv.FormatFloat(float64(n), 'g', -1, 64)
}
