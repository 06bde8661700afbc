package density

import (
	"slices"
	"sync"

	"gradlab/internal/script/syntax"
)

// meanName is the prior mean's input, which no argument of a script can be called.
const meanName = "prior mean"

// signature is what log_likelihood takes after x and y.
type signature struct {
	syntax.Pos
	columns, parameters []string
	defaults            []float64
}

// compiled is a likelihood whose loops are written out to some length. It serves any data, and many goroutines.
type compiled struct {
	signature
	// inputs are x without the prior mean, y, the prior mean, the parameters and the columns.
	inputs []*node
	// value is f, slope is f′ and curvature is −f″.
	value, slope, curvature *node
	faults                  []fault
	// branches says that f may have corners in x.
	branches bool

	// The programs in x take their other leaves from fold and uniform, which need only the data.
	gradient, curvatures, everything *vectorProgram
	folded                           []*node
	fold                             *vectorProgram
	uniform                          *scalarProgram
	// row gives the value, and then whether any loop is unfinished.
	row        *scalarProgram
	unfinished *node
	// longer has twice the passes.
	longer func() (*compiled, error)
}

// The places of the inputs.
const xInput, yInput, meanInput, firstParameter = 0, 1, 2, 3

func compile(file *syntax.File, passes int) (c *compiled, err error) {
	defer syntax.Catch(&err)
	t := newTracer(file, passes)
	f := t.entry("log_likelihood", "log_likelihood(x, y)")
	c = &compiled{signature: t.signatureOf(f)}
	c.longer = sync.OnceValues(func() (*compiled, error) { return compile(file, 2*passes) })

	t.at = f.Pos
	x := t.input(f.names[0], onX)
	c.inputs = []*node{x, t.input(f.names[1], onRow), t.input(meanName, onParameters)}
	for _, name := range c.parameters {
		c.inputs = append(c.inputs, t.input(name, onParameters))
	}
	for _, name := range c.columns {
		c.inputs = append(c.inputs, t.input(name, onRow))
	}
	args := variables{}
	for _, n := range c.inputs {
		args[n.text] = value{number: n}
	}
	delete(args, meanName)
	args[x.text] = value{number: t.add(x, c.inputs[meanInput])}

	c.value = t.result(f, args)
	c.slope = t.derivative(c.value, x)
	c.curvature = t.negate(t.derivative(c.slope, x))
	c.faults, c.unfinished = t.faults, t.zero
	for _, fault := range c.faults {
		if fault.unfinished {
			c.unfinished = t.or(c.unfinished, fault.holds)
		}
	}
	if !c.value.varies() && c.unfinished == t.zero {
		syntax.Fail(f, "what log_likelihood returns does not depend on %s, so the data would say nothing about it.", x.text)
	}
	c.schedule(t)
	return c, nil
}

func (t *tracer) signatureOf(f *function) (s signature) {
	s.Pos = f.Pos
	if len(f.names) < 2 || f.Params[0].Default != nil || f.Params[1].Default != nil {
		syntax.Fail(f, "log_likelihood takes the latent value and the response first, as in def log_likelihood(x, y):")
	}
	if f.names[0] == "y" || f.names[1] == "x" {
		syntax.Fail(f, "the latent value comes first and the response second, as in def log_likelihood(x, y):")
	}
	for _, p := range f.Params[2:] {
		if p.Default == nil {
			s.columns = append(s.columns, p.Name)
			continue
		}
		start := f.defaults[p.Name].number
		if start == nil || !start.isConstant() || !finite(start.number()) || start.number() <= 0 {
			syntax.Fail(p, "%s has a default value, so it is a parameter to be fitted, and must be a number above 0. For one that may be negative, use log(%[1]s). For a fixed one, set it above the function.", p.Name)
		}
		s.parameters, s.defaults = append(s.parameters, p.Name), append(s.defaults, start.number())
	}
	return s
}

// schedule splits the nodes into those that are worked out once, once for each row, and at every x.
func (c *compiled) schedule(t *tracer) {
	isGiven := func(n *node) bool { return !n.varies() || n.op == opInput }
	c.gradient = newVectorProgram([]*node{c.value, c.slope}, isGiven)
	c.curvatures = newVectorProgram([]*node{c.curvature}, isGiven)
	c.everything = newVectorProgram([]*node{c.value, c.slope, c.curvature}, isGiven)
	if c.everything.cost > mostCost {
		syntax.Fail(c, "with its derivatives, one row would take the time of %d additions, and the limit is %d. Shorten its loops.", c.everything.cost, mostCost)
	}

	anyFault := t.zero
	for _, fault := range c.faults {
		anyFault = t.or(anyFault, fault.holds)
	}
	c.folded = slices.DeleteFunc(slices.Clone(c.everything.leaves), func(n *node) bool { return n.depends&(onRow|onX) != onRow })
	c.fold = newVectorProgram(append(slices.Clone(c.folded), anyFault), func(n *node) bool { return n.depends&onRow == 0 || n.op == opInput })
	uniforms := slices.DeleteFunc(slices.Concat(c.everything.leaves, c.fold.leaves), func(n *node) bool { return n.depends&(onRow|onX) != 0 })
	c.uniform = newScalarProgram(c.inputs[meanInput:firstParameter+len(c.parameters)], uniforms)
	c.row = newScalarProgram(c.inputs, []*node{c.value, c.unfinished})

	c.branches = slices.ContainsFunc(c.row.nodes, func(n *node) bool {
		return n.varies() && (n.op.boolean || slices.Contains([]*operation{opAbs, opSign, opMinimum, opMaximum, opSqrt, opPower}, n.op))
	})
}
