package cli

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gradlab/internal/testkit"
)

const cases = "../datasets/intake/testdata/"

func within(tolerance float64) func(a, b float64) bool {
	return func(a, b float64) bool { return testkit.Near(a, b, tolerance) }
}

// predictCase returns the path of the predictions, and what was said.
func predictCase(t *testing.T, data, rows string) (path, said string) {
	path = filepath.Join(t.TempDir(), "predictions.csv")
	_, said = succeed(t, "run --samplers mgrad --draws 1000 --data "+data+" --predict "+rows+" --predictions "+path)
	return path, said
}

func TestAWorkbookPredictsAtNewRowsFromText(t *testing.T) {
	for name, want := range map[string][]float64{"percent": {20, 60}, "bools": nil, "months": nil} {
		path, _ := predictCase(t, cases+name+".xlsx", cases+name+"_new.csv")
		if got := sheetOf(t, path)["response_mean"]; len(got) != 2 || (want != nil && !slices.EqualFunc(got, want, within(1))) {
			t.Errorf("%s predicts %v, want about %v", name, got, want)
		}
	}
}

func TestQuartersAndMonthsAreForecast(t *testing.T) {
	for _, name := range []string{"quarters", "months"} {
		path, _ := predictCase(t, cases+name+".csv", cases+name+"-new.csv")
		got, want := sheetOf(t, path)["response_mean"], sheetOf(t, cases+name+"-new.csv")["truth"]
		if !slices.EqualFunc(got, want, within(3)) {
			t.Errorf("%s: the forecasts are %v, want about %v", name, got, want)
		}
	}
}

func TestOneWorkbookHoldsTheDataAndTheNewRows(t *testing.T) {
	const book = cases + "history_and_next_year.xlsx"
	path, said := predictCase(t, book, book)
	if cells := cellsOf(t, path); len(cells) != 1+12 || cells[1][slices.Index(cells[0], "month_iso")] != "2025-01-01" {
		t.Errorf("the predictions are %q", cells)
	}
	testkit.ExpectText(t, book, said, `only "Next year" was read`, "(--predict-sheet)")
}

func TestPredictSaysHowItsFileWasRead(t *testing.T) {
	t.Chdir(t.TempDir())
	_, said := predictCase(t, file(t, "rates.csv", "rate,y 1%,1.5 4%,2.5 9%,2.9"), file(t, "new.csv", "rate 5"))
	testkit.ExpectText(t, "a plain number", said, `new.csv: "rate" is not marked as percentages here`)
}

func TestNewRowsMayLackAnInputThatTheChosenModelLeavesOut(t *testing.T) {
	t.Chdir(t.TempDir())
	rows, source := "x,noise,y", rand.New(rand.NewPCG(1, 2))
	for i := range 60 {
		rows += fmt.Sprintf(" %d,%.2f,%.2f", i, source.NormFloat64(), float64(i)+source.NormFloat64())
	}
	path, said := predictCase(t, file(t, "data.csv", rows), file(t, "new.csv", "name,x 007,30"))
	testkit.ExpectText(t, "a file without noise", said, `lacks "noise", which the model leaves out`)
	if cells := cellsOf(t, path); !slices.Equal(cells[1][len(cells[1])-2:], []string{"007", "30"}) || !testkit.Near(sheetOf(t, path)["response_mean"][0], 30.0, 1) {
		t.Errorf("the predictions are %q", cells)
	}
}
