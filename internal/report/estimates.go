package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// asText keeps a spreadsheet from running a user's text as a formula.
func asText(text string) string {
	if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") {
		return "'" + text
	}
	return text
}

// estimateWriter writes a line for each row, or with softmax for each row and class.
type estimateWriter struct {
	*csv.Writer
	data   *datasets.Dataset
	inputs int
}

func newEstimateWriter(w io.Writer, s *analysis.Sampler) (estimateWriter, error) {
	const mostInputsShown = 50
	e := estimateWriter{csv.NewWriter(w), s.Data(), 0}
	if s.Kept() == 0 {
		return e, analysis.ErrNoDraws
	}
	header := []string{"row"}
	if e.data.Raw.Cols <= mostInputsShown {
		e.inputs = e.data.Raw.Cols
		for _, name := range e.data.InputNames {
			header = append(header, asText(name))
		}
	}
	header = append(header, "observed")
	if s.Model.Fields > 1 {
		header = append(header, "class")
	}
	return e, e.Write(append(header, "latent_mean", "latent_sd", "latent_lower", "latent_upper", "response_mean", "response_lower", "response_upper"))
}

func cells(values ...float64) (texts []string) {
	for _, v := range values {
		texts = append(texts, Cell(analysis.Number(v)))
	}
	return texts
}

func (e estimateWriter) write(row int, raw linalg.Dense, i int, observed string, estimates []analysis.Estimate) error {
	for class, v := range estimates {
		line := slices.Concat([]string{strconv.Itoa(row)}, cells(raw.Row(i)[:e.inputs]...), []string{observed})
		if len(estimates) > 1 {
			line = append(line, asText(e.data.Classes[class]))
		}
		line = append(line, cells(v.Latent.Mean, v.SD, v.Latent.Lower, v.Latent.Upper, v.Response.Mean, v.Response.Lower, v.Response.Upper)...)
		if err := e.Write(line); err != nil {
			return err
		}
	}
	return nil
}

func (e estimateWriter) finish(s *analysis.Sampler, rows datasets.NewRows, yield turn.Yield) error {
	err := s.Predict(rows.Raw, yield, func(i int, estimates []analysis.Estimate) error {
		return e.write(rows.Rows[i], rows.Raw, i, "", estimates)
	})
	e.Flush()
	if err != nil {
		return err
	}
	return e.Error()
}

// WritePosterior writes the posterior of each row as CSV: those with a response, then those without.
func WritePosterior(w io.Writer, s *analysis.Sampler, yield turn.Yield) error {
	e, err := newEstimateWriter(w, s)
	for i := 0; i < len(e.data.Y) && err == nil; i++ {
		yield.Now()
		row, observed := i+1, cells(e.data.Y[i])[0]
		if e.data.Rows != nil {
			row = e.data.Rows[i]
		}
		if e.data.Classes != nil {
			observed = asText(e.data.Classes[int(e.data.Y[i])])
		}
		var estimates []analysis.Estimate
		if estimates, err = s.Fitted(i, yield); err == nil {
			err = e.write(row, e.data.Raw, i, observed, estimates)
		}
	}
	if err != nil {
		return err
	}
	return e.finish(s, e.data.Unobserved, yield)
}

// WritePredictions writes the same columns for new rows.
func WritePredictions(w io.Writer, s *analysis.Sampler, rows datasets.NewRows, yield turn.Yield) error {
	e, err := newEstimateWriter(w, s)
	if err != nil {
		return err
	}
	return e.finish(s, rows, yield)
}
