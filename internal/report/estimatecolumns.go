package report

import (
	"math"
	"slices"
	"strconv"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/num"
	"gradlab/internal/predict"
	"gradlab/internal/report/tables"
)

const mostInputsShown = 50

// estimateLine is one line of a posterior or of predictions: a row, or with softmax one class of a row.
type estimateLine struct {
	// row is its number in its file, and index its place among the new rows.
	row, index int
	inputs     []float64
	// observed is NaN for a row without a response. exposure holds the trials too.
	observed, exposure float64
	class              int
	outside, heldOut   bool
	predict.Estimate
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
	return estimateColumn{q.name, func(l estimateLine) string { return tables.Cell(num.Float(q.of(l))) }}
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

// responseQuantitiesOf are empty where a script has no expected(x).
func responseQuantitiesOf(family model.Family) []quantity {
	quantities := slices.Clone(responseQuantities)
	for k := 0; k < len(quantities) && family.NoExpect; k++ {
		quantities[k].of = func(estimateLine) float64 { return math.NaN() }
	}
	return quantities
}

// estimateColumns lays out a file that has these new rows. Scripts count on the places, so a new column goes last.
func estimateColumns(s *analysis.Sampler, rows datasets.NewRows) []estimateColumn {
	data := s.Data()
	row := []estimateColumn{{"row", func(l estimateLine) string { return strconv.Itoa(l.row) }}}
	results, responseDates := resultColumns(s), responseDateColumns(data)
	inputs, inputDates := inputColumns(data, rows, namesOf(slices.Concat(row, results, responseDates)))
	columns := slices.Concat(row, inputs, results, inputDates, responseDates)
	columns = appendRenamed(columns, "_gradlab", slices.Concat(cellColumns(data), predictiveColumns(data, rows), exposureColumns(data)))
	return appendRenamed(columns, "_as_written", writtenColumns(rows))
}

// appendRenamed gives a suffix to each later column whose name is taken.
func appendRenamed(columns []estimateColumn, suffix string, later []estimateColumn) []estimateColumn {
	taken := map[string]bool{}
	for _, column := range columns {
		taken[column.name] = true
	}
	for _, column := range later {
		for taken[column.name] {
			column.name += suffix
		}
		columns, taken[column.name] = append(columns, column), true
	}
	return columns
}

// writtenColumns give the user her own file back, with its identifiers, categories and dates.
func writtenColumns(rows datasets.NewRows) (columns []estimateColumn) {
	for _, c := range rows.Written {
		columns = append(columns, estimateColumn{asText(c.Name), func(l estimateLine) string { return asText(c.Cells[l.index]) }})
	}
	return columns
}

// exposureColumns put like beside like. The response's columns are for one unit of exposure or one trial, while what is
// observed and its predictive interval are counts.
func exposureColumns(data *datasets.Dataset) (columns []estimateColumn) {
	if (data.ExposureName == "" && data.Window == nil) || data.Source != "" {
		return nil
	}
	name := "exposure"
	if data.Response() == model.Successes {
		name = "trials"
	}
	for _, q := range []quantity{
		{name, func(l estimateLine) float64 { return l.exposure }},
		{"expected_count", func(l estimateLine) float64 { return l.exposure * l.Response.Mean }},
		{"expected_count_lower", func(l estimateLine) float64 { return l.exposure * l.Response.Lower }},
		{"expected_count_upper", func(l estimateLine) float64 { return l.exposure * l.Response.Upper }},
		{"observed_rate", func(l estimateLine) float64 { return l.observed / l.exposure }},
		{"predictive_rate_lower", func(l estimateLine) float64 { return l.Predictive.Lower / l.exposure }},
		{"predictive_rate_upper", func(l estimateLine) float64 { return l.Predictive.Upper / l.exposure }},
	} {
		columns = append(columns, q.asNumbers())
	}
	return columns
}

func flagColumn(name string, is func(estimateLine) bool) estimateColumn {
	return estimateColumn{name, func(l estimateLine) string {
		if is(l) {
			return "1"
		}
		return "0"
	}}
}

// cellColumns put a grid's cells in the units of the user's points.
func cellColumns(data *datasets.Dataset) []estimateColumn {
	if data.Window == nil {
		return nil
	}
	area := data.Window.Width(0) * data.Window.Width(1)
	columns := []estimateColumn{flagColumn("surveyed", func(l estimateLine) bool { return data.Surveyed(l.inputs) > 0 })}
	if data.Source != "" { // whose expected(x) is no intensity
		area = math.NaN()
	}
	for _, q := range []quantity{
		{"surveyed_share", func(l estimateLine) float64 { return data.Surveyed(l.inputs) }},
		{asText(data.InputNames[0]) + "_coordinate", func(l estimateLine) float64 { return data.Coordinate(0, l.inputs[0]) }},
		{asText(data.InputNames[1]) + "_coordinate", func(l estimateLine) float64 { return data.Coordinate(1, l.inputs[1]) }},
		{"intensity", func(l estimateLine) float64 { return l.Response.Mean / area }},
		{"intensity_lower", func(l estimateLine) float64 { return l.Response.Lower / area }},
		{"intensity_upper", func(l estimateLine) float64 { return l.Response.Upper / area }},
	} {
		columns = append(columns, q.asNumbers())
	}
	return columns
}

func predictiveColumns(data *datasets.Dataset, rows datasets.NewRows) (columns []estimateColumn) {
	ends := []quantity{
		{"predictive_lower", func(l estimateLine) float64 { return l.Predictive.Lower }},
		{"predictive_upper", func(l estimateLine) float64 { return l.Predictive.Upper }},
	}
	if rows.Y != nil {
		columns = append(columns, flagColumn("held_out", func(l estimateLine) bool { return l.heldOut }))
	}
	if data.DatedResponse {
		columns = append(columns, ends[0].asDates(toTheSecond.holding(data.Y)), ends[1].asDates(toTheSecond.holding(data.Y)))
	}
	return append(columns, ends[0].asNumbers(), ends[1].asNumbers(), flagColumn("outside", func(l estimateLine) bool { return l.outside }))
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
	for _, q := range slices.Concat(latentQuantities, responseQuantitiesOf(s.Model.Family)) {
		columns = append(columns, q.asNumbers())
	}
	return columns
}

func responseDateColumns(data *datasets.Dataset) []estimateColumn {
	if !data.DatedResponse {
		return nil
	}
	columns := []estimateColumn{observedQuantity.asDates(toTheDay.holding(data.Y))}
	for _, q := range responseQuantitiesOf(data.Family()) {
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
