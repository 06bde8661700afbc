package density

import (
	"slices"

	"gradlab/internal/script/syntax"
)

// Plane is a log density of two numbers, a and b. It is safe for many goroutines.
type Plane struct {
	value, gradient, hessian *scalarProgram
}

// Target compiles a script's log_density(a, b). Every error is a *syntax.Error.
func Target(source string) (plane *Plane, err error) {
	file, err := syntax.Parse(source)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	t := newTracer(file, 0)
	f := t.entry("log_density", "log_density(a, b)")
	if len(f.names) < 2 || slices.ContainsFunc(f.Params[2:], func(p syntax.Param) bool { return p.Default == nil }) {
		syntax.Fail(f, "log_density takes two numbers, as in def log_density(a, b):")
	}
	inputs, args := []*node{t.input(f.names[0], onX), t.input(f.names[1], onX)}, t.clone(f.defaults)
	for _, n := range inputs {
		args[n.text] = value{number: n}
	}
	a, b, v := inputs[0], inputs[1], t.result(f, args)
	da, db := t.derivative(v, a), t.derivative(v, b)
	second := []*node{t.derivative(da, a), t.derivative(da, b), t.derivative(db, b)}
	return &Plane{newScalarProgram(inputs, []*node{v}), newScalarProgram(inputs, []*node{v, da, db}), newScalarProgram(inputs, second)}, nil
}

// Value is the log density. It is NaN where Python would have no value for it.
func (p *Plane) Value(a, b float64) float64 {
	f := p.value.run([]float64{a, b}, nil)
	defer f.release()
	return f.output(0)
}

// Gradient returns the log density too.
func (p *Plane) Gradient(a, b float64) (value float64, gradient [2]float64) {
	f := p.gradient.run([]float64{a, b}, nil)
	defer f.release()
	return f.output(0), [2]float64{f.output(1), f.output(2)}
}

// Hessian is that of the log density.
func (p *Plane) Hessian(a, b float64) [2][2]float64 {
	f := p.hessian.run([]float64{a, b}, nil)
	defer f.release()
	return [2][2]float64{{f.output(0), f.output(1)}, {f.output(1), f.output(2)}}
}

// Operations counts those of one call of Gradient. Value takes about a third as many, and Hessian about three times as many.
func (p *Plane) Operations() int { return max(1, len(p.gradient.steps)) }

// Explain says where a value that is not finite comes from. It is nil for a finite one, and otherwise a *syntax.Error.
func (p *Plane) Explain(a, b float64) error {
	f := p.value.run([]float64{a, b}, nil)
	defer f.release()
	if finite(f.output(0)) {
		return nil
	}
	culprit := f.culprit(p.value.nodes[p.value.outputs[0]])
	return syntax.Errorf(culprit, "at (%.4g, %.4g), %s", a, b, f.cause(culprit))
}
