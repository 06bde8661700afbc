// Package density compiles a script's log_likelihood or log_density, and differentiates it.
//
// The script is traced into a graph of numbers, with its calls and loops written out and its branches made into
// choices. Derivatives are more nodes of that graph. What depends only on the data is worked out once, and the rest
// runs on blocks of rows.
package density

import (
	"math"
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/script/syntax"
)

// Name is that of every scripted family.
const Name = "script"

// Likelihood compiles a script's log_likelihood(x, y, …). Every error is a *syntax.Error, as are those of the family's Check.
func Likelihood(source string) (model.Family, error) {
	const firstPasses = 2
	file, err := syntax.Parse(source)
	if err != nil {
		return model.Family{}, err
	}
	c, err := compile(file, firstPasses)
	if err != nil {
		return model.Family{}, err
	}
	family := model.Family{
		Name: Name, Title: "scripted", Response: model.Measurements, Scale: "expected response", RowByRow: true,
		Seen: "through a likelihood of your own", Formula: "log p(yᵢ | xᵢ) = log_likelihood(xᵢ, yᵢ)",
		Source: source, Columns: slices.Clone(c.columns), Check: c.check,
		New: func(o model.Observations) model.Likelihood {
			l, err := c.bind(o, nil)
			if err != nil {
				return unusable{}
			}
			return l
		},
		Law:      c.lawOf,
		NoExpect: true, NoDraw: true,
		Expect: func(_ model.Observations, latent [][]float64) { fill(latent[0], math.NaN()) },
	}
	for i, name := range c.parameters {
		const logSD, reach = 2, 1e6
		start := c.defaults[i]
		family.Parameters = append(family.Parameters, model.Parameter{
			Name: name, Title: name, Symbol: name, Default: start, LogSD: logSD, Low: start / reach, High: start * reach,
		})
	}
	err = addPredictions(&family, file)
	return family, err
}

func fill(dst []float64, v float64) {
	for i := range dst {
		dst[i] = v
	}
}

// rowInputs has a row's value for each input, at the start. What the observations lack is NaN, or a parameter's default.
func (c *compiled) rowInputs(o model.Observations, row int) []float64 {
	inputs := append(make([]float64, 0, len(c.inputs)), 0, cell(o.Y, row), o.Mean)
	for i, name := range c.parameters {
		v, given := o.Parameters[name]
		if !given {
			v = c.defaults[i]
		}
		inputs = append(inputs, v)
	}
	for _, name := range c.columns {
		inputs = append(inputs, cell(o.Columns[name], row))
	}
	return inputs
}

func cell(column []float64, row int) float64 {
	if row < len(column) {
		return column[row]
	}
	return math.NaN()
}

// law is that of one row.
type law struct {
	*compiled
	// given has the inputs after x and y. Its prior mean is 0, as a law's latent value includes that.
	given []float64
}

func (c *compiled) lawOf(o model.Observations) model.Law {
	o.Mean = 0
	return law{c, c.rowInputs(o, 0)[meanInput:]}
}

// OfRow serves model.LawOfRow.
func (l law) OfRow(columns map[string][]float64, row int) model.Law {
	l.given = slices.Clone(l.given)
	for i, name := range l.columns {
		l.given[len(l.given)-len(l.columns)+i] = cell(columns[name], row)
	}
	return l
}

func (l law) LogDensity(y, latent, _ float64) float64 {
	for c, err := l.compiled, error(nil); err == nil; c, err = c.longer() {
		f := c.row.run([]float64{latent, y}, l.given)
		value, finished := f.output(0), f.output(1) == 0
		f.release()
		if finished {
			return value
		}
	}
	return math.NaN()
}

func (law) Draw(float64, float64, *random.Source) float64 { return math.NaN() }
