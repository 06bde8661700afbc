package summary

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"gradlab/internal/engine"
)

// TableFormat writes the ranking as a file.
type TableFormat struct {
	Title, Extension, MediaType string
	Write                       func(io.Writer, []engine.SamplerResult) error
}

// TableFormats lists the ranking's downloads. A label cannot start a formula, so CSV cells need no guard.
var TableFormats = []TableFormat{
	{"CSV", "csv", "text/csv; charset=utf-8", writeCSV},
	{"Markdown", "md", "text/markdown; charset=utf-8", func(w io.Writer, samplers []engine.SamplerResult) error {
		_, err := io.WriteString(w, Markdown(Table(samplers)))
		return err
	}},
	{"LaTeX", "tex", "application/x-tex", writeLaTeX},
}

// Cell writes a number for programs: all its digits, or nothing if it is undefined.
func Cell(n engine.Number) string {
	if !n.Defined() {
		return ""
	}
	return strconv.FormatFloat(float64(n), 'g', -1, 64)
}

func writeCSV(w io.Writer, samplers []engine.SamplerResult) error {
	rows := [][]string{{"sampler"}}
	for _, column := range Columns {
		rows[0] = append(rows[0], column.Key)
	}
	for _, s := range Ranked(samplers) {
		row := []string{s.Label}
		for _, column := range Columns {
			row = append(row, Cell(column.Value(s)))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Markdown writes rows under their header, with all columns but the first set right.
func Markdown(rows [][]string) string {
	var table strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&table, "| %s |\n", strings.ReplaceAll(strings.Join(row, " | "), "_", `\_`))
		if i == 0 {
			fmt.Fprintf(&table, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	return table.String()
}

func writeLaTeX(w io.Writer, samplers []engine.SamplerResult) error {
	escape := strings.NewReplacer("δ", `$\delta$`, "%", `\%`, "_", `\_`, Dash, "--", "R-hat", `$\hat R$`)
	table := fmt.Sprintf("%% needs \\usepackage{booktabs}\n\\begin{tabular}{l%s}\n\\toprule\n", strings.Repeat("r", len(Columns)))
	for i, row := range Table(samplers) {
		if table += escape.Replace(strings.Join(row, " & ")) + ` \\` + "\n"; i == 0 {
			table += "\\midrule\n"
		}
	}
	_, err := io.WriteString(w, table+"\\bottomrule\n\\end{tabular}\n")
	return err
}
