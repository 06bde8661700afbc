package report

import (
	"encoding/csv"
	"io"
	"math"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/predict"
	"gradlab/internal/turn"
)

// estimateWriter writes a line for each row, or with softmax for each row and class.
type estimateWriter struct {
	*csv.Writer
	columns []estimateColumn
	rows    datasets.NewRows
}

func newEstimateWriter(w io.Writer, s *analysis.Sampler, rows datasets.NewRows) (estimateWriter, error) {
	if s.Kept() == 0 {
		return estimateWriter{}, predict.ErrNoDraws
	}
	e := estimateWriter{csv.NewWriter(w), estimateColumns(s, rows), rows}
	return e, e.Write(namesOf(e.columns))
}

// write completes a row's line with each class's estimate.
func (e estimateWriter) write(line estimateLine, estimates []predict.Estimate) error {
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

// finish writes the new rows.
func (e estimateWriter) finish(s *analysis.Sampler, yield turn.Yield) error {
	var reach *datasets.Reach
	err := s.Fit().Predict(e.rows, yield, func(i int, estimates []predict.Estimate) error {
		if reach == nil {
			reach = s.Data().NewReach(s.Model.Covariance.Uses, yield)
		}
		line := estimateLine{
			row: e.rows.Rows[i], index: i, inputs: e.rows.Raw.Row(i), observed: math.NaN(), exposure: s.Data().ExposureOf(e.rows, i),
			outside: reach.Outside(e.rows.Raw.Row(i)),
		}
		if e.rows.Y != nil {
			line.observed, line.heldOut = e.rows.Y[i], !math.IsNaN(e.rows.Y[i])
		}
		return e.write(line, estimates)
	})
	e.Flush()
	if err != nil {
		return err
	}
	return e.Error()
}

// WritePosterior writes the posterior of each row as CSV: those that were fitted, then those that were not.
func WritePosterior(w io.Writer, s *analysis.Sampler, yield turn.Yield) error {
	data := s.Data()
	e, err := newEstimateWriter(w, s, data.Unobserved)
	if err != nil {
		return err
	}
	err = s.Fit().Fitted(yield, func(i int, estimates []predict.Estimate) error {
		line := estimateLine{row: i + 1, inputs: data.Raw.Row(i), observed: data.Y[i], exposure: s.Model.Observations.ExposureAt(i)}
		line.outside = data.Window != nil && line.exposure == 0
		if data.Rows != nil {
			line.row = data.Rows[i]
		}
		return e.write(line, estimates)
	})
	if err != nil {
		return err
	}
	return e.finish(s, yield)
}

// WritePredictions writes the same columns for new rows, and then their own.
func WritePredictions(w io.Writer, s *analysis.Sampler, rows datasets.NewRows, yield turn.Yield) error {
	e, err := newEstimateWriter(w, s, rows)
	if err != nil {
		return err
	}
	return e.finish(s, yield)
}
