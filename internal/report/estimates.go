package report

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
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
	columns []estimateColumn
}

func newEstimateWriter(w io.Writer, s *analysis.Sampler, rows datasets.NewRows) (estimateWriter, error) {
	if s.Kept() == 0 {
		return estimateWriter{}, analysis.ErrNoDraws
	}
	e := estimateWriter{csv.NewWriter(w), estimateColumns(s, rows)}
	return e, e.Write(namesOf(e.columns))
}

// write completes a row's line with each class's estimate.
func (e estimateWriter) write(line estimateLine, estimates []analysis.Estimate) error {
	cells := make([]string, len(e.columns))
	for class, estimate := range estimates {
		line.class, line.Estimate = class, estimate
		for c, column := range e.columns {
			cells[c] = column.cell(line)
		}
		if err := e.Write(cells); err != nil {
			return err
		}
	}
	return nil
}

func (e estimateWriter) finish(s *analysis.Sampler, rows datasets.NewRows, yield turn.Yield) error {
	err := s.Predict(rows.Raw, yield, func(i int, estimates []analysis.Estimate) error {
		return e.write(estimateLine{row: rows.Rows[i], inputs: rows.Raw.Row(i), observed: math.NaN()}, estimates)
	})
	e.Flush()
	if err != nil {
		return err
	}
	return e.Error()
}

// WritePosterior writes the posterior of each row as CSV: those with a response, then those without.
func WritePosterior(w io.Writer, s *analysis.Sampler, yield turn.Yield) error {
	data := s.Data()
	e, err := newEstimateWriter(w, s, data.Unobserved)
	for i := 0; i < len(data.Y) && err == nil; i++ {
		yield.Now()
		line := estimateLine{row: i + 1, inputs: data.Raw.Row(i), observed: data.Y[i]}
		if data.Rows != nil {
			line.row = data.Rows[i]
		}
		var estimates []analysis.Estimate
		if estimates, err = s.Fitted(i, yield); err == nil {
			err = e.write(line, estimates)
		}
	}
	if err != nil {
		return err
	}
	return e.finish(s, data.Unobserved, yield)
}

// WritePredictions writes the same columns for new rows.
func WritePredictions(w io.Writer, s *analysis.Sampler, rows datasets.NewRows, yield turn.Yield) error {
	e, err := newEstimateWriter(w, s, rows)
	if err != nil {
		return err
	}
	return e.finish(s, rows, yield)
}
