package report

import (
	"math"
	"slices"
	"strconv"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
)

const mostInputsShown = 50

// estimateLine is one line of a posterior or of predictions: a row, or with softmax one class of a row.
type estimateLine struct {
	row    int
	inputs []float64
	// observed is NaN for a row without a response.
	observed float64
	class    int
	analysis.Estimate
}

type estimateColumn struct {
	name string
	cell func(estimateLine) string
}

// quantity is a number that each line has.
type quantity struct {
	name string
	of   func(estimateLine) float64
}

func (q quantity) asNumbers() estimateColumn {
	return estimateColumn{q.name, func(l estimateLine) string { return Cell(analysis.Number(q.of(l))) }}
}

func (q quantity) asDates(format dateFormat) estimateColumn {
	return estimateColumn{q.name + dateSuffix, func(l estimateLine) string { return format.cell(q.of(l)) }}
}

var (
	observedQuantity = quantity{"observed", func(l estimateLine) float64 { return l.observed }}
	latentQuantities = []quantity{
		{"latent_mean", func(l estimateLine) float64 { return l.Latent.Mean }},
		{"latent_sd", func(l estimateLine) float64 { return l.SD }},
		{"latent_lower", func(l estimateLine) float64 { return l.Latent.Lower }},
		{"latent_upper", func(l estimateLine) float64 { return l.Latent.Upper }},
	}
	responseQuantities = []quantity{
		{"response_mean", func(l estimateLine) float64 { return l.Response.Mean }},
		{"response_lower", func(l estimateLine) float64 { return l.Response.Lower }},
		{"response_upper", func(l estimateLine) float64 { return l.Response.Upper }},
	}
)

// estimateColumns lays out a file that has these new rows. Scripts count on the places, so a new column goes last.
func estimateColumns(s *analysis.Sampler, rows datasets.NewRows) []estimateColumn {
	data := s.Data()
	row := []estimateColumn{{"row", func(l estimateLine) string { return strconv.Itoa(l.row) }}}
	results, responseDates := resultColumns(s), responseDateColumns(data)
	inputs, inputDates := inputColumns(data, rows, namesOf(slices.Concat(row, results, responseDates)))
	return slices.Concat(row, inputs, results, inputDates, responseDates)
}

func namesOf(columns []estimateColumn) (names []string) {
	for _, column := range columns {
		names = append(names, column.name)
	}
	return names
}

func resultColumns(s *analysis.Sampler) []estimateColumn {
	classes, observed := s.Data().Classes, observedQuantity.asNumbers()
	if classes != nil {
		observed.cell = func(l estimateLine) string {
			if math.IsNaN(l.observed) {
				return ""
			}
			return asText(classes[int(l.observed)])
		}
	}
	columns := []estimateColumn{observed}
	if s.Model.Fields > 1 {
		columns = append(columns, estimateColumn{"class", func(l estimateLine) string { return asText(classes[l.class]) }})
	}
	for _, q := range slices.Concat(latentQuantities, responseQuantities) {
		columns = append(columns, q.asNumbers())
	}
	return columns
}

func responseDateColumns(data *datasets.Dataset) []estimateColumn {
	if !data.DatedResponse {
		return nil
	}
	columns := []estimateColumn{observedQuantity.asDates(toTheDay.holding(data.Y))}
	for _, q := range responseQuantities {
		columns = append(columns, q.asDates(toTheSecond.holding(data.Y))) // an estimate falls between days
	}
	return columns
}

// inputColumns returns the inputs as numbers, and those that are dates as dates. None takes one of the names in own.
func inputColumns(data *datasets.Dataset, rows datasets.NewRows, own []string) (numbers, dates []estimateColumn) {
	for input, name := range inputHeadings(data, own) {
		q := quantity{name, func(l estimateLine) float64 { return l.inputs[input] }}
		if data.Raw.Cols <= mostInputsShown {
			numbers = append(numbers, q.asNumbers())
		}
		if data.DatedInput(input) {
			values := data.Column(input)
			for i := range rows.Rows {
				values = append(values, rows.Raw.Row(i)[input])
			}
			dates = append(dates, q.asDates(toTheDay.holding(values)))
		}
	}
	return numbers, dates
}
