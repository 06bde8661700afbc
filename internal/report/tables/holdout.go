package tables

import (
	"fmt"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
)

// Holdout has a row for the model and for each simple one, and the scores that apply.
func Holdout(h *analysis.Holdout) [][]string {
	rows := [][]string{{"held out", "log loss"}}
	if h.Constant.Error.Defined() {
		rows[0] = append(rows[0], "error", "inside the 95% interval")
	}
	for _, m := range h.Models() {
		row := []string{m.Name, num.Format(m.LogLoss), num.Format(m.Error), num.Dash}
		if m.Coverage.Defined() {
			row[3] = fmt.Sprintf("%.0f%%", 100*m.Coverage)
		}
		rows = append(rows, row[:len(rows[0])])
	}
	return rows
}
