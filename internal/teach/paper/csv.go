package paper

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"time"

	"gradlab/internal/num"
)

// field is one cell of a CSV file, with its column's name.
type field struct {
	column string
	value  any
}

// String gives a number all its digits, and leaves an undefined one empty.
func (f field) String() string {
	if n, isNumber := f.value.(num.Float); isNumber && !n.Defined() {
		return ""
	}
	return fmt.Sprint(f.value)
}

// WriteCSV writes the rows of the finished tables under one header. A column that a table lacks is empty in its rows.
func (r Report) WriteCSV(w io.Writer) error {
	header := []string{"table", "scale", "repeats", "made_at", "version", "sampler"}
	var rows []map[string]string
	for _, name := range TableNames() {
		made, finished := r.Made[name]
		if !finished {
			continue
		}
		origin := []field{{"table", name}, {"scale", made.Scale}, {"repeats", made.Repeats}, {"made_at", made.At.Format(time.RFC3339)}, {"version", made.Version}}
		for _, fields := range r.fields(name) {
			row := map[string]string{}
			for _, f := range slices.Concat(origin, fields) {
				if !slices.Contains(header, f.column) {
					header = append(header, f.column)
				}
				row[f.column] = f.String()
			}
			rows = append(rows, row)
		}
	}
	lines := [][]string{header}
	for _, row := range rows {
		var line []string
		for _, column := range header {
			line = append(line, row[column])
		}
		lines = append(lines, line)
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// fields returns the rows of a finished table.
func (r Report) fields(name string) (rows [][]field) {
	switch name {
	case "sweep":
		for _, curve := range r.Sweep {
			for _, p := range curve.Points {
				rows = append(rows, []field{
					{"sampler", curve.Label}, {"target", p.Target}, {"acceptance", p.Acceptance}, {"ess", p.ESS}, {"ess_error", p.Error}, {"reliable", p.Reliable},
				})
			}
		}
	case "theta":
		for _, row := range r.Theta.Rows {
			rows = append(rows, row.fields())
		}
	case "mnist":
		for _, row := range r.Climb.Rows {
			rows = append(rows, []field{
				{"sampler", row.Sampler}, {"dataset", r.Climb.Dataset}, {"iterations", row.Iterations}, {"seconds_per_iteration", row.SecondsPerIteration},
				{"early_log_likelihood", row.Early}, {"late_log_likelihood", row.Late},
			})
		}
	default:
		table := r.table(name)
		for _, row := range table.Rows {
			rows = append(rows, append(row.fields(), field{"data", table.Data}))
		}
	}
	return rows
}

func (r Row) fields() []field {
	here, paper := r.Here, r.Paper
	return []field{
		{"sampler", r.Sampler},
		{"delta", here.Delta}, {"paper_delta", paper.Delta},
		{"seconds", here.Seconds}, {"paper_seconds", paper.Seconds},
		{"ess_min", here.ESSMin}, {"paper_ess_min", paper.ESSMin},
		{"ess_median", here.ESSMedian}, {"paper_ess_median", paper.ESSMedian},
		{"ess_max", here.ESSMax}, {"paper_ess_max", paper.ESSMax},
		{"min_ess_per_second", here.MinESSPerSecond}, {"paper_min_ess_per_second", paper.MinESSPerSecond},
		{"delta_ratio", r.DeltaRatio}, {"ess_median_ratio", r.ESSMedianRatio}, {"agrees", r.Agrees}, {"verdict", r.Verdict},
	}
}

func (r ThetaRow) fields() []field {
	here, paper := r.Here, r.Paper
	return []field{
		{"sampler", paper.Sampler}, {"draws", here.Draws},
		{"seconds", here.Seconds}, {"paper_seconds", paper.Seconds},
		{"kappa", here.Statistics["kappa"]}, {"paper_kappa", paper.Kappa},
		{"ess_log_variance", here.Theta[1].ESS}, {"paper_ess_log_variance", paper.ESSVariance},
		{"ess_log_lengthscale2", here.Theta[0].ESS}, {"paper_ess_log_lengthscale2", paper.ESSLengthscale},
		{"ess_ratio", r.ESSRatio}, {"verdict", r.Verdict},
	}
}
