package paper

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// Format writes a report's finished tables as a file.
type Format struct {
	Title, Extension, MediaType string
	Write                       func(Report, io.Writer) error
}

// Formats are those of the command line and of the page's downloads.
var Formats = []Format{
	{"CSV", "csv", "text/csv; charset=utf-8", Report.WriteCSV},
	{"JSON", "json", "application/json", Report.WriteJSON},
	{"Text", "txt", "text/plain; charset=utf-8", Report.WriteText},
}

// WriteJSON writes all but the figures.
func (r Report) WriteJSON(w io.Writer) error { return json.NewEncoder(w).Encode(r) }

// WriteText writes the tables for people, and the corrections to the paper.
func (r Report) WriteText(w io.Writer) error {
	var text strings.Builder
	lines := func(lines ...string) {
		for _, line := range lines {
			if line != "" {
				fmt.Fprintln(&text, strings.TrimRight(line, " "))
			}
		}
	}
	lines("Each row averages its repeats. The paper's figures are in brackets, and ratios are ours over its.", Margins, r.Caveat)
	for _, name := range TableNames() {
		if made, finished := r.Made[name]; finished {
			sheet := r.Sheet(name)
			lines("\n"+sheet.Title+". "+sheet.Setting, made.String(), aligned(sheet.Cells), sheet.Finding, sheet.Legend)
		} else if reason := r.table(name).Skipped; reason != "" {
			lines("\n" + name + ": skipped. " + reason)
		}
	}
	lines("\nCorrections to the paper:")
	for _, correction := range r.Corrections {
		lines("- " + correction.Printed + " " + correction.Right)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func aligned(cells [][]string) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range cells {
		fmt.Fprintln(table, strings.Join(row, "\t")+"\t")
	}
	_ = table.Flush() // a Builder cannot fail
	return strings.TrimSuffix(text.String(), "\n")
}
