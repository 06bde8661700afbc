package density

import (
	"math"
	"slices"
	"sync"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
	"gradlab/internal/script/syntax"
)

// These bound the operations of one call. expected is called for every draw of every row, and draw for some thousand.
const mostToExpect, mostToDraw = 2000, 100_000

// prediction is a script's expected(x) or draw(x). Neither is differentiated, so each runs as a sampler's script does.
type prediction struct {
	def *syntax.Def
	// arguments are those after x: a column or a parameter each.
	arguments, columns []string
	mostOperations     int
	runners            sync.Pool
}

// addPredictions gives a family what its script has of expected(x) and draw(x).
func addPredictions(family *model.Family, file *syntax.File) error {
	expected, err := compilePrediction(*family, file, "expected", mostToExpect)
	if err != nil {
		return err
	}
	draw, err := compilePrediction(*family, file, "draw", mostToDraw)
	if err != nil {
		return err
	}
	family.NoExpect, family.NoDraw = expected == nil, draw == nil
	law, check := family.Law, family.Check
	if expected != nil {
		family.ExpectColumns, family.Expect = expected.columns, expected.expect
	}
	if draw != nil {
		family.DrawColumns = draw.columns
		family.Law = func(o model.Observations) model.Law { return &drawingLaw{Law: law(o), draw: draw, o: o} }
	}
	for _, name := range slices.Concat(family.ExpectColumns, family.DrawColumns) {
		if !slices.Contains(family.Columns, name) {
			family.Columns = append(slices.Clip(family.Columns), name)
		}
	}
	family.Check = func(o model.Observations, rowName func(int) string) error {
		if err := check(o, rowName); err != nil {
			return err
		} else if err := expected.try(o, &noChance{}); err != nil {
			return err
		}
		return draw.try(o, new(random.New(1, "trial", 0)))
	}
	return nil
}

// compilePrediction returns nil if the script has no such function.
func compilePrediction(family model.Family, file *syntax.File, name string, mostOperations int) (*prediction, error) {
	def := file.Function(name)
	if def == nil {
		return nil, nil
	} else if len(def.Params) == 0 {
		return nil, syntax.Errorf(def, "%s takes the latent value first, as in def %[1]s(x).", name)
	}
	p := &prediction{def: def, mostOperations: mostOperations}
	for _, param := range def.Params[1:] {
		switch {
		case family.Takes(param.Name):
		case param.Name == file.Function("log_likelihood").Params[1].Name:
			return nil, syntax.Errorf(param, "%s predicts %s, so it cannot read it.", name, param.Name)
		case param.Default != nil:
			return nil, syntax.Errorf(param, "%s has a default value, but is no parameter of log_likelihood, so it cannot be fitted. Add it there, or make it a constant.", param.Name)
		default:
			p.columns = append(p.columns, param.Name)
		}
		p.arguments = append(p.arguments, param.Name)
	}
	function, err := script.CompileFunction(file, name)
	p.runners.New = func() any { return function.NewRunner() }
	return p, err
}

// call gives NaN for a row with a gap.
func (p *prediction) call(runner *script.Runner, noise sampler.Noise, args []float64) (float64, error) {
	if slices.ContainsFunc(args, math.IsNaN) {
		return math.NaN(), nil
	}
	v, err := runner.Call(noise, args...)
	switch none, isMean := noise.(*noChance); {
	case isMean && none.asked:
		return math.NaN(), syntax.Errorf(p.def, "expected is a mean, so it cannot draw random numbers. Put those in draw(x).")
	case err != nil:
		return math.NaN(), err
	case runner.Operations() > p.mostOperations:
		return math.NaN(), syntax.Errorf(p.def, "%s took %d operations at x = %.4g. It is called very often, so it may take %d.", p.def.Name, runner.Operations(), args[0], p.mostOperations)
	case math.IsNaN(v):
		return v, syntax.Errorf(p.def, "%s gives NaN at x = %.4g.", p.def.Name, args[0])
	}
	return v, nil
}

// apply replaces each latent value by the function's. After a failure the rest are NaN. A column has one value for them
// all or one for each, and takes the place of a parameter of its name.
func (p *prediction) apply(o model.Observations, latent []float64, noise sampler.Noise) (err error) {
	runner := p.runners.Get().(*script.Runner)
	defer p.runners.Put(runner)
	args, columns := make([]float64, 1, 8), make([][]float64, 0, 8)
	for _, name := range p.arguments {
		value, isParameter := o.Parameters[name]
		if !isParameter {
			value = math.NaN()
		}
		args, columns = append(args, value), append(columns, o.Columns[name])
	}
	for k := range latent {
		args[0], latent[k] = latent[k], math.NaN()
		for j, column := range columns {
			if len(column) > 0 {
				args[1+j] = column[min(k, len(column)-1)]
			}
		}
		if err == nil {
			latent[k], err = p.call(runner, noise, args)
		}
	}
	if err != nil && o.Failed != nil {
		o.Failed(err)
	}
	return err
}

func (p *prediction) expect(o model.Observations, latent [][]float64) {
	_ = p.apply(o, latent[0], &noChance{}) // which tells o.Failed
}

// noChance is the noise of expected(x), which is a mean. It notes that it was asked.
type noChance struct{ asked bool }

func (n *noChance) Normals([]float64) { n.asked = true }

func (n *noChance) Uniform() float64 {
	n.asked = true
	return 0.5
}

// try calls the function at the prior mean of the first rows, so that most failures come before a run.
func (p *prediction) try(o model.Observations, noise sampler.Noise) error {
	const rows = 20
	if p == nil {
		return nil
	}
	return p.apply(o, slices.Repeat([]float64{o.Mean}, min(rows, len(o.Y))), noise)
}

// drawingLaw is a script's law, with its draw(x).
type drawingLaw struct {
	model.Law
	draw *prediction
	o    model.Observations
	// row has the columns of the one that it was given.
	row map[string][]float64
}

func (l *drawingLaw) OfRow(columns map[string][]float64, row int) model.Law {
	if len(columns) == 0 {
		return l
	}
	return &drawingLaw{model.LawOfRow(l.Law, columns, row), l.draw, l.o, model.SomeRows(columns, row)}
}

func (l *drawingLaw) Draw(latent, _ float64, source *random.Source) float64 {
	o, value := l.o, []float64{latent}
	o.Columns = l.row
	_ = l.draw.apply(o, value, source) // which tells o.Failed
	return value[0]
}
