package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func cellsUnder(t *testing.T, path, name string) (cells []string) {
	rows := testkit.Must(csv.NewReader(strings.NewReader(string(testkit.Must(os.ReadFile(path))(t)))).ReadAll())(t)
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

// predictCase returns the path of the predictions, and what was said.
func predictCase(t *testing.T, data, rows string) (path, said string) {
	path = filepath.Join(t.TempDir(), "predictions.csv")
	var out, messages strings.Builder
	if Main([]string{"run", "--data", cases + data, "--predict", cases + rows, "--predictions", path, "--samplers", "mgrad", "--draws", "1000"}, &out, &messages) != 0 {
		t.Fatalf("%s: %s", data, messages.String())
	}
	return path, messages.String()
}

func TestQuartersAndMonthsAreForecast(t *testing.T) {
	for _, name := range []string{"quarters", "months"} {
		path, _ := predictCase(t, name+".csv", name+"-new.csv")
		means := cellsUnder(t, path, "response_mean")
		for i, truth := range cellsUnder(t, cases+name+"-new.csv", "truth") {
			if !testkit.Near(testkit.Must(strconv.ParseFloat(means[i], 64))(t), testkit.Must(strconv.ParseFloat(truth, 64))(t), 3) {
				t.Errorf("%s: forecast %d is %s, want about %s", name, i+1, means[i], truth)
			}
		}
	}
}

func TestOneWorkbookHoldsTheDataAndTheNewRows(t *testing.T) {
	path, said := predictCase(t, "history_and_next_year.xlsx", "history_and_next_year.xlsx")
	if months := cellsUnder(t, path, "month_iso"); len(months) != 12 || months[0] != "2025-01-01" {
		t.Errorf("the predictions are at %v", months)
	}
	if !strings.Contains(said, `only "Next year" was read`) || !strings.Contains(said, "(--predict-sheet)") {
		t.Errorf("it said %s", said)
	}
}
