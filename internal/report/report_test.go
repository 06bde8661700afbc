package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/report"
	"gradlab/internal/report/tables"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const spec = `{"dataset": "mnist-small", "samplers": [{"name": "pcnl-gibbs", "label": "a_b"}, {"name": "mgrad"}], "chains": 2, "burn_in": 5, "draws": 14}`

func cells(t *testing.T, write func(io.Writer) error) [][]string {
	var file bytes.Buffer
	testkit.Must(0, write(&file))(t)
	return testkit.Must(csv.NewReader(&file).ReadAll())(t)
}

func TestFilesHoldTheRunsNumbersUnderTheirNames(t *testing.T) {
	run := fixture.Finished(t, spec)
	s, result := run.Samplers[0], run.Result().Samplers[0]
	number := func(rows [][]string, row int, name string) float64 {
		return testkit.Must(strconv.ParseFloat(rows[row][slices.Index(rows[0], name)], 64))(t)
	}

	drawn := cells(t, func(w io.Writer) error { return report.WriteDraws(w, s) })
	last := s.Chains[1].State()
	if len(drawn) != 29 || number(drawn, 28, ".chain") != 2 || number(drawn, 28, "lp__") != last.Position.F ||
		number(drawn, 28, "x[450]") != last.Position.X[449] || number(drawn, 28, "log_variance[2]") != s.Model.FieldTheta(last.Theta, 1)[1] {
		t.Errorf("the last of %d lines is not the second chain's state", len(drawn))
	}

	posterior := cells(t, func(w io.Writer) error { return report.WritePosterior(w, s, nil) })
	if len(posterior) != 451 || !testkit.Near(number(posterior, 2, "latent_mean"), result.Mean[150], 1e-12) ||
		!testkit.Near(number(posterior, 1, "response_mean")+number(posterior, 2, "response_mean")+number(posterior, 3, "response_mean"), 1.0, 1e-12) {
		t.Errorf("the first row's classes are %q", posterior[1:4])
	}

	ranking := cells(t, func(w io.Writer) error { return tables.Formats[0].Write(w, run.Judge(judge.Seconds)) })
	if ranking[1][0] != "a_b" || number(ranking, 1, "delta") != float64(result.Delta) || number(ranking, 1, "evaluations") != 20 {
		t.Errorf("the ranking is %q", ranking)
	}

	theta := tables.Theta(run.Standings())
	if want := []string{"sampler", "field", "κ", "log ℓ²", "sd", "ESS", "log σ²ₓ", "sd", "ESS"}; !slices.Equal(theta[0], want) || len(theta) != 4 ||
		theta[3][6] != num.Format(result.Theta[5].Mean) || len(tables.Statistics(run.Standings())) != 1 {
		t.Errorf("the table of θ is %q", theta)
	}

	for _, format := range tables.Formats[1:3] {
		var text strings.Builder
		testkit.Must(0, format.Write(&text, run.Judge(judge.Seconds)))(t)
		if strings.Contains(text.String(), "a_b") || !strings.Contains(text.String(), `a\_b`) {
			t.Errorf("%s does not escape a label:\n%s", format.Title, &text)
		}
	}
}

func TestAResultThatIsStreamedIsTheJSONOfTheWhole(t *testing.T) {
	run := fixture.Finished(t, `{"dataset": "mnist-small", "samplers": [{"name": "mgrad"}, {"name": "pcnl-gibbs"}], "burn_in": 5, "draws": 15}`)
	resultOf := func() *analysis.Result {
		result := run.Result()
		result.Verdict = `"mean":null,"sd":null,"mcse":null`
		result.DataNotes, result.Samplers[0].Notes = []string{result.Verdict}, []string{result.Verdict}
		result.Samplers[0].SD, result.Samplers[0].MCSE = slices.Repeat(result.Samplers[0].SD, 20), nil
		return result
	}
	var got strings.Builder
	streamed := resultOf()
	testkit.Must(0, report.WriteJSON(&got, map[string]any{"result": streamed}, streamed))(t)
	if want := testkit.Must(json.Marshal(map[string]any{"result": resultOf()}))(t); got.String() != string(want)+"\n" {
		t.Error("they differ")
	}
}
