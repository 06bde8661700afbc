package paper

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

// released returns a table as the first format stored it. Its chains were cut to 30 draws.
func released(t *testing.T, name string) string {
	return string(testkit.Must(os.ReadFile("testdata/format-1/" + name + ".json"))(t))
}

func TestTheFirstFormatStillOpens(t *testing.T) {
	for name, want := range map[string]struct{ figures, rows int }{"ripley": {2, 7}, "sweep": {1, 3}, "theta": {3, 4}, "mnist": {1, 4}} {
		report := testkit.Must(Decode(released(t, name)))(t)
		made := report.Made[name]
		if made.Scale != Quick || made.Version != "v1.2.3" || made.At.IsZero() || len(report.Figures) != want.figures || len(report.Sheet(name).Cells) != 1+want.rows {
			t.Errorf("%s has %d figures and %q, made %+v", name, len(report.Figures), report.Sheet(name).Cells, made)
		}
		if marks := report.Figures[0].Marks; !slices.ContainsFunc(marks, func(m viz.Mark) bool { return len(m.Y) > 0 }) {
			t.Errorf("the first figure of %s has the marks %v", name, marks)
		}
	}
	if row := testkit.Must(Decode(released(t, "theta")))(t).Theta.Rows[0]; !(row.Here.Statistics["kappa"] > 0) || row.Here.Draws != 30 {
		t.Errorf("θ's first row has %v, from %d draws", row.Here.Statistics, row.Here.Draws)
	}
}

func TestUndefinedNumbersSurviveStorage(t *testing.T) {
	report := testkit.Must(Decode(released(t, "theta")))(t)
	here := report.Theta.Rows[1].Here
	here.Statistics["kappa"], here.Theta[0].ESS, here.Seconds = num.Undefined(), num.Undefined(), 1.0/3
	report.Figures = []Figure{
		{Name: "gaps", Figure: viz.Figure{Marks: []viz.Mark{{X: viz.Values{1, math.NaN(), 3}, Y: viz.Values{1e40, math.NaN(), 0.1}}}}},
		{Name: "endless", Figure: viz.Figure{X: viz.Axis{Max: math.NaN()}}},
	}
	back := testkit.Must(Decode(testkit.Must(Encode(report))(t)))(t)
	if here := back.Theta.Rows[1].Here; here.Statistics["kappa"].Defined() || here.Theta[0].ESS.Defined() || here.Seconds != 1.0/3 {
		t.Errorf("the row is %+v", here)
	}
	if m := back.Figures[0].Marks[0]; m.X[2] != 3 || m.Y[0] != 1e40 || m.Y[2] != 0.1 || !math.IsNaN(m.X[1]) || !math.IsNaN(m.Y[1]) || back.Figures[1].Empty == "" {
		t.Errorf("the figures are %+v", back.Figures)
	}

	var text strings.Builder
	testkit.Must(0, back.WriteCSV(&text))(t)
	lines := testkit.Must(csv.NewReader(strings.NewReader(text.String())).ReadAll())(t)
	for column, want := range map[string]string{
		"sampler": "agrad-z-gibbs", "kappa": "", "ess_log_lengthscale2": "", "seconds": "0.3333333333333333", "paper_ess_log_variance": "5.1", "repeats": "1",
	} {
		if got := lines[2][slices.Index(lines[0], column)]; got != want {
			t.Errorf("the CSV file's %s is %q, want %q", column, got, want)
		}
	}
}

func TestADamagedOrNewerValueIsRefused(t *testing.T) {
	whole := released(t, "ripley")
	for what, text := range map[string]string{
		"cut short": whole[:len(whole)/2], "a digit changed": strings.Replace(whole, `"repeats":2`, `"repeats":3`, 1),
		"null": "null", "no content": `{"format":1}`, "a list": "[1]", "zeros": "\x00\x00",
	} {
		if _, err := Decode(text); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: %v", what, err)
		}
	}
	if _, err := Decode(`{"format":2,"crc32":"of another type"}`); !errors.Is(err, ErrNewer) {
		t.Errorf("a newer format: %v", err)
	}
}

func TestASweepsMissingPointMovesNoOther(t *testing.T) {
	sheet := Report{Sweep: []analysis.SweepCurve{
		{Label: "a", Points: []analysis.SweepPoint{{Target: 0.2, ESS: 200}}},
		{Label: "b", Points: []analysis.SweepPoint{{Target: 0.1, ESS: 100}, {Target: 0.2, ESS: 300}}},
	}}.Sheet("sweep")
	if want := [][]string{{"target", "0.1", "0.2"}, {"a", num.Dash, "200"}, {"b", "100", "300"}}; !slices.EqualFunc(sheet.Cells, want, slices.Equal) {
		t.Errorf("the cells are %q", sheet.Cells)
	}
}
