package tables

import (
	"fmt"

	"gradlab/internal/analysis"
)

// Holdout has a row for the model and for each simple one, and the scores that apply.
func Holdout(h *analysis.Holdout) [][]string {
	rows := [][]string{{"held out", "log loss"}}
	if h.Constant.Error.Defined() {
		rows[0] = append(rows[0], "error", "inside the 95% interval")
	}
	for _, m := range h.Models() {
		row := []string{m.Name, analysis.Format(m.LogLoss), analysis.Format(m.Error), analysis.Dash}
		if m.Coverage.Defined() {
			row[3] = fmt.Sprintf("%.0f%%", 100*m.Coverage)
		}
		rows = append(rows, row[:len(rows[0])])
	}
	return rows
}
