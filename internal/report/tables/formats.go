package tables

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// Format writes the ranking as a file.
type Format struct {
	Title, Extension, MediaType string
	Write                       func(io.Writer, judge.Judgement) error
}

// Formats lists the ranking's downloads. A label cannot start a formula, so CSV cells need no guard.
var Formats = []Format{
	{"CSV", "csv", "text/csv; charset=utf-8", writeCSV},
	{"Markdown", "md", "text/markdown; charset=utf-8", writeMarkdown},
	{"LaTeX", "tex", "application/x-tex", writeLaTeX},
	{"JSON", "json", "application/json", func(w io.Writer, j judge.Judgement) error { return json.NewEncoder(w).Encode(j.Ranking()) }},
}

func writeCSV(w io.Writer, j judge.Judgement) error {
	exact := slices.Clone(columns)
	for i, column := range exact {
		exact[i].Title, exact[i].Text = column.Key, column.Exact
	}
	return csv.NewWriter(w).WriteAll(Ranking(j.Standings(), exact))
}

// forDocument returns the table that goes into a document, and the words that go under it.
func forDocument(j judge.Judgement) (rows [][]string, caption string) {
	shown := slices.Concat(ChainColumns, Columns("rhat", "place", "score", "score_low", "score_high", "burn_in"))
	if len(j.Races) > 1 {
		shown = append(shown, Columns("posterior")...)
	}
	return Ranking(j.Standings(), shown), strings.Join(slices.Concat([]string{j.Verdict}, j.Warnings(), []string{j.Legend()}, j.Notes()), " ")
}

// A caption may quote a script, so these cover all that could be taken for markup.
var (
	markdownText = strings.NewReplacer(`\`, `\\`, "_", `\_`, "*", `\*`, "`", "\\`", "[", `\[`, "<", `\<`, "&", `\&`, "$", `\$`, "~", `\~`)
	latexText    = strings.NewReplacer(
		"δ", `$\delta$`, "θ", `$\theta$`, "γ", `$\gamma$`, "Σ", `$\Sigma$`, "√", `$\surd$`, "−", "$-$", num.Dash, "--", judge.ReportedMark, `$^\dagger$`, "R-hat", `$\hat R$`,
		"%", `\%`, "_", `\_`, "&", `\&`, "#", `\#`, "$", `\$`, "{", `\{`, "}", `\}`, "<", "$<$", ">", "$>$", "|", "$|$",
		`\`, `\textbackslash{}`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`,
	)
)

func writeMarkdown(w io.Writer, j judge.Judgement) error {
	rows, caption := forDocument(j)
	_, err := io.WriteString(w, markdownTable(rows)+"\n"+markdownText.Replace(caption)+"\n")
	return err
}

// markdownTable writes rows under their header, with all columns but the first set right.
func markdownTable(rows [][]string) string {
	var table strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&table, "| %s |\n", strings.ReplaceAll(strings.Join(row, " | "), "_", `\_`))
		if i == 0 {
			fmt.Fprintf(&table, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	return table.String()
}

func writeLaTeX(w io.Writer, j judge.Judgement) error {
	rows, caption := forDocument(j)
	table := fmt.Sprintf("%% needs \\usepackage{booktabs}\n\\begin{tabular}{l%s}\n\\toprule\n", strings.Repeat("r", len(rows[0])-1))
	for i, row := range rows {
		for k, cell := range row {
			row[k] = latexText.Replace(cell)
		}
		table += strings.Join(row, " & ") + ` \\` + "\n"
		if i == 0 {
			table += "\\midrule\n"
		}
	}
	_, err := io.WriteString(w, table+"\\bottomrule\n\\end{tabular}\n\n"+latexText.Replace(caption)+"\n")
	return err
}
