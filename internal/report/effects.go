package report

import (
	"encoding/csv"
	"fmt"
	"io"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/num"
	"gradlab/internal/predict"
	"gradlab/internal/report/tables"
	"gradlab/internal/turn"
)

// CheckEffects says why a data set has no effects to write.
func CheckEffects(data *datasets.Dataset) error {
	if predict.Factors(data) == nil {
		return fmt.Errorf("effects are worked out for a table with 1 to %d inputs in its model, and not for images or points", predict.MostFactors)
	}
	return nil
}

// WriteEffects writes each column's effect as CSV, with a line for each of its values and each class. The most important comes first.
func WriteEffects(w io.Writer, s *analysis.Sampler, yield turn.Yield) error {
	if err := CheckEffects(s.Data()); err != nil {
		return err
	}
	importances, err := s.Fit().Importances(yield)
	if err != nil {
		return err
	}
	var factors []predict.Factor
	importanceOf := map[int]float64{}
	for _, importance := range importances {
		factors, importanceOf[importance.First] = append(factors, importance.Factor), importance.Mean
	}
	number := func(v float64) string { return tables.Cell(num.Float(v)) }
	lines := [][]string{{"input", "importance", "value", "class", "response_mean", "response_lower", "response_upper"}}
	if s.Model.Family.NoExpect {
		copy(lines[0][4:], []string{"latent_mean", "latent_lower", "latent_upper"})
	}
	err = s.Fit().Effects(factors, yield, func(e predict.Effect) error {
		for k, at := range e.At {
			value := number(at)
			if e.Levels != nil {
				value = asText(e.Levels[k])
			} else if s.Data().DatedInput(e.First) {
				value = toTheSecond.cell(at)
			}
			for field, estimate := range e.Estimates[k] {
				class, r := "", estimate.Response
				if s.Model.Fields > 1 {
					class = asText(s.Data().Classes[field])
				}
				lines = append(lines, []string{asText(e.Name), number(importanceOf[e.First]), value, class, number(r.Mean), number(r.Lower), number(r.Upper)})
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(lines)
}
