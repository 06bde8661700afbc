package analysis

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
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
		if first += f.width(); !source.Unused() {
			factors = append(factors, f)
		}
	}
	if len(factors) > MostFactors || data.Grid > 0 || (data.Table.Rows > 0 && data.Further == nil) {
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

func sortedValues(data *datasets.Dataset, f Factor) []float64 {
	values := data.Column(f.First)
	for i, v := range values {
		values[i] = f.Unwrapped(v)
	}
	slices.Sort(values)
	return values
}

// stepsOf has a few values as they are, and otherwise spans their range.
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

// Effects hands over those of some columns.
func (s *Sampler) Effects(factors []Factor, yield turn.Yield, take func(Effect) error) error {
	const steps, stepsWithSeason = 60, 240
	p, err := s.newPredictor(s.fewDraws(effectDraws, effectDrawsWithTheta), yield)
	if err != nil {
		return err
	}
	typical := typicalRow(s.Data())
	for _, f := range factors {
		effect := Effect{Factor: f, At: stepsOf(s.Data(), f, steps)}
		if s.of.Spec.Model.Along == f.Name && !s.Sampler.Learns() {
			effect.At = stepsOf(s.Data(), f, stepsWithSeason)
		}
		rows := linalg.NewDense(len(effect.At), len(typical))
		for k, at := range effect.At {
			if copy(rows.Row(k), typical); f.Levels == nil {
				rows.Row(k)[f.First] = at
			} else {
				clear(rows.Row(k)[f.First:][:f.width()])
				rows.Row(k)[f.First+k] = 1
			}
		}
		err := p.each(rows, func(_ int, fields [][]float64) error {
			effect.Estimates = append(effect.Estimates, s.describe(fields, yield))
			return nil
		})
		if err := cmp.Or(err, take(effect)); err != nil {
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
func (s *Sampler) fewDraws(count, withTheta int) int {
	if s.Sampler.Learns() {
		return withTheta
	}
	return min(count, drawsToPredictFrom(s.Entry))
}

// Importance is how much x moves when one column's values are shuffled among the rows: the root mean square of the
// change, over √2. For a column that acts by itself, that is the standard deviation of its effect.
type Importance struct {
	Factor
	Interval
}

// shuffledRows is how many Importances can afford.
func (s *Sampler) shuffledRows() int {
	const affordable, fewest, most = 2_000_000_000, 24, 200
	n := s.Model.Inputs.Rows
	perPoint := n * len(s.Model.Prior.Gamma)
	if s.Sampler.Learns() {
		perPoint = n * n * s.Model.Fields * importanceDrawsWithTheta
	}
	return min(n, most, max(fewest, affordable/perPoint/(len(Factors(s.Data()))+1)))
}

// Importances lists the columns, the most important first.
func (s *Sampler) Importances(yield turn.Yield) (all []Importance, err error) {
	p, err := s.newPredictor(s.fewDraws(importanceDraws, importanceDrawsWithTheta), yield)
	if err != nil {
		return nil, err
	}
	data, factors, count := s.Data(), Factors(s.Data()), s.shuffledRows()
	picked := rand.New(rand.NewPCG(1, 1)).Perm(data.Raw.Rows)[:count]
	// The rows as they are come first, and then once for each column, with its values from the next row.
	rows := linalg.NewDense(count*(len(factors)+1), data.Raw.Cols)
	for k := range rows.Rows {
		if copy(rows.Row(k), data.Raw.Row(picked[k%count])); k >= count {
			f := factors[k/count-1]
			copy(rows.Row(k)[f.First:][:f.width()], data.Raw.Row(picked[(k+1)%count])[f.First:])
		}
	}
	means, _ := p.conditional(data.Scale(rows))
	for j, f := range factors {
		var sizes []float64
		for top := 0; top < means.Rows; top += s.Model.Fields {
			sizes = append(sizes, sizeOfChange(means.RowRange(top, top+s.Model.Fields), (j+1)*count, count))
		}
		all = append(all, Importance{f, intervalOf(sizes)})
	}
	slices.SortStableFunc(all, func(a, b Importance) int { return cmp.Compare(b.Mean, a.Mean) })
	return all, nil
}

// sizeOfChange compares so many columns from one on with the first so many. A change that all of several fields share is none.
func sizeOfChange(fields linalg.Dense, from, count int) float64 {
	squares, changes := 0.0, make([]float64, fields.Rows)
	for k := range count {
		for field := range changes {
			changes[field] = fields.Row(field)[from+k] - fields.Row(field)[k]
		}
		if len(changes) > 1 {
			squares += stat.Variance(changes, nil)
		} else {
			squares += changes[0] * changes[0]
		}
	}
	return math.Sqrt(squares / float64(2*count))
}
