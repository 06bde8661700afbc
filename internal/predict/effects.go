package predict

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Factor is one of a table's columns, with the inputs that were made of it.
type Factor struct {
	datasets.Source
	// First is its first input. Text has one for each level.
	First int
}

func (f Factor) width() int { return max(1, len(f.Levels)) }

// MostFactors bounds the columns whose effects are worked out.
const MostFactors = 60

// Factors lists the columns that the model may use, unless they are too many, or are the cells of a grid.
func Factors(data *datasets.Dataset) (factors []Factor) {
	first := 0
	for _, source := range data.Sources {
		f := Factor{source, first}
		first += f.width()
		if !source.Unused() {
			factors = append(factors, f)
		}
	}
	if len(factors) > MostFactors || data.Grid > 0 || (data.Table.Rows > 0 && len(data.Terms) == 1) {
		return nil
	}
	return factors
}

// Effect is the expected response as one column moves over its values, while each other is held at its median or its
// most common category.
type Effect struct {
	Factor
	// At has the column's values, or for text the place of each level. Estimates has one for each field at each.
	At        []float64
	Estimates [][]Estimate
}

// typicalRow has each number's median, and each text's most common level.
func typicalRow(data *datasets.Dataset) []float64 {
	row := slices.Clone(data.Raw.Row(0))
	for _, f := range Factors(data) {
		if f.Levels == nil {
			row[f.First] = stat.Quantile(0.5, stat.Empirical, sortedValues(data, f), nil)
			continue
		}
		counts := make([]float64, f.width())
		for i := range data.Raw.Rows {
			floats.Add(counts, data.Raw.Row(i)[f.First:][:f.width()])
		}
		clear(row[f.First:][:f.width()])
		row[f.First+floats.MaxIdx(counts)] = 1
	}
	return row
}

// typicalIn makes rows of some inputs. A column that a script reads is typical in them, unless it is one of those inputs.
func typicalIn(data *datasets.Dataset, raw linalg.Dense) datasets.NewRows {
	rows := datasets.NewRows{Raw: raw, Columns: model.SomeRows(data.TypicalColumns(), make([]int, raw.Rows)...)}
	for argument, values := range rows.Columns {
		if input := data.InputReadAs(argument); input >= 0 {
			for i := range values {
				values[i] = raw.Row(i)[input]
			}
		}
	}
	return rows
}

func sortedValues(data *datasets.Dataset, f Factor) []float64 {
	values := data.Column(f.First)
	for i, v := range values {
		values[i] = f.Unwrapped(v)
	}
	slices.Sort(values)
	return values
}

// stepsOf is where a column's effect is worked out: at each level, at its own values if they are few, or else across their range.
func stepsOf(data *datasets.Dataset, f Factor, steps int) []float64 {
	const few = 2
	if f.Levels != nil {
		return floats.Span(make([]float64, len(f.Levels)+1), 0, float64(len(f.Levels)))[:len(f.Levels)]
	}
	values := slices.Compact(sortedValues(data, f))
	if len(values) <= few {
		return values
	}
	return floats.Span(make([]float64, steps), values[0], values[len(values)-1])
}

// Effects hands over the effect of each of some columns.
func (s Fit) Effects(factors []Factor, yield turn.Yield, take func(Effect) error) error {
	const steps, stepsWithSeason = 60, 240
	p, err := s.newPredictor(s.fewDraws(effectDraws, effectDrawsWithTheta), yield)
	if err != nil {
		return err
	}
	typical := typicalRow(s.Data())
	for _, f := range factors {
		effect := Effect{Factor: f, At: stepsOf(s.Data(), f, steps)}
		if s.Seasonal == f.Name && !s.LearnsTheta() {
			effect.At = stepsOf(s.Data(), f, stepsWithSeason)
		}
		rows := linalg.NewDense(len(effect.At), len(typical))
		for k, at := range effect.At {
			copy(rows.Row(k), typical)
			if f.Levels == nil {
				rows.Row(k)[f.First] = at
			} else {
				clear(rows.Row(k)[f.First:][:f.width()])
				rows.Row(k)[f.First+k] = 1
			}
		}
		err := p.each(typicalIn(s.Data(), rows), func(_ int, fields [][]float64) error {
			effect.Estimates = append(effect.Estimates, describe(fields, p.forecaster, yield))
			return nil
		})
		if err == nil {
			err = take(effect)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const (
	effectDraws, effectDrawsWithTheta         = 500, 24
	importanceDraws, importanceDrawsWithTheta = 100, 12
)

// fewDraws is a smaller number where each has its own θ, and so costs a factorisation.
func (s Fit) fewDraws(count, withTheta int) int {
	if s.LearnsTheta() {
		return withTheta
	}
	return min(count, drawsToPredictFrom(s.Entry))
}
