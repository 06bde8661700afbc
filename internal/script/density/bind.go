package density

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gradlab/internal/engine/model"
	"gradlab/internal/script/syntax"
)

// bind works out what depends only on the data, with loops that are long enough for them.
func (c *compiled) bind(o model.Observations, rowName func(int) string) (*likelihood, error) {
	if err := c.fits(o); err != nil {
		return nil, err
	}
	rows, sources := len(o.Y), map[*node]source{c.inputs[yInput]: {values: o.Y}}
	for i, name := range c.columns {
		sources[c.inputs[firstParameter+len(c.parameters)+i]] = source{values: o.Columns[name]}
	}
	f := c.uniform.run(c.rowInputs(o, 0)[meanInput:], nil)
	for i, place := range c.uniform.outputs {
		sources[c.uniform.nodes[place]] = source{slices.Repeat([]float64{f.output(i)}, min(rows, block)), true}
	}
	f.release()

	columns := make([][]float64, len(c.folded)+1)
	for i := range columns {
		columns[i] = make([]float64, rows)
	}
	c.fold.run(sourcesOf(c.fold, sources), 0, rows, nil, columns...)
	if row := slices.Index(columns[len(c.folded)], 1); row >= 0 {
		return c.bindLonger(o, row, rowName)
	}
	for i, n := range c.folded {
		sources[n] = source{values: columns[i]}
	}
	return newLikelihood(c, rows, sources), nil
}

func sourcesOf(p *vectorProgram, all map[*node]source) []source {
	sources := make([]source, len(p.leaves))
	for i, n := range p.leaves {
		sources[i] = all[n]
	}
	return sources
}

// fits checks that the columns are there, and sizes the work.
func (c *compiled) fits(o model.Observations) error {
	rows := len(o.Y)
	for _, name := range c.columns {
		if len(o.Columns[name]) != rows {
			return syntax.Errorf(c, "log_likelihood takes %s, and the data have no column of that name.%s To fit it as a parameter, give it a value to start from, as in %[1]s=1.",
				name, syntax.Suggest(name, slices.DeleteFunc(slices.Collect(maps.Keys(o.Columns)), func(other string) bool { return other == name })))
		}
	}
	if cost := max(c.everything.cost, c.fold.cost); float64(cost)*float64(rows) > mostWork {
		return syntax.Errorf(c, "each of the %d rows would take the time of %d additions, and the limit is %d for them all. Shorten its loops, or use fewer rows.", rows, cost, mostWork)
	}
	if len(c.folded)*rows > mostFolded {
		return syntax.Errorf(c, "gradlab would keep %d numbers for each of the %d rows, and the limit is %d in all. Shorten its loops, or use fewer rows.", len(c.folded), rows, mostFolded)
	}
	return nil
}

// bindLonger takes a row with a fault. More passes may mend it.
func (c *compiled) bindLonger(o model.Observations, row int, rowName func(int) string) (*likelihood, error) {
	var conditions []*node
	for _, fault := range c.faults {
		conditions = append(conditions, fault.holds)
	}
	f := newScalarProgram(c.inputs, conditions).run(c.rowInputs(o, row), nil)
	fault := c.faults[slices.IndexFunc(c.faults, func(fault fault) bool { return f.of(fault.holds) != 0 })]
	if fault.unfinished {
		if longer, err := c.longer(); err == nil && longer.fits(o) == nil {
			return longer.bind(o, rowName)
		}
	}
	return nil, syntax.Errorf(fault.err, "on %s, %s", c.describeRow(o, row, rowName), fault.err.Message)
}

func (c *compiled) describeRow(o model.Observations, row int, rowName func(int) string) string {
	name := fmt.Sprint("row ", row+1)
	if rowName != nil {
		name = rowName(row)
	}
	values := []string{fmt.Sprintf("%s = %g", c.inputs[yInput].text, o.Y[row])}
	for _, column := range c.columns {
		values = append(values, fmt.Sprintf("%s = %g", column, o.Columns[column][row]))
	}
	return fmt.Sprintf("%s (%s)", name, strings.Join(values, ", "))
}

// check also wants a finite value and slope on every row at the start, where x is the prior mean.
func (c *compiled) check(o model.Observations, rowName func(int) string) error {
	l, err := c.bind(o, rowName)
	if err != nil {
		return err
	}
	at := l.at(make([]float64, l.rows))
	for row, p := range at {
		if !finite(p.f) || !finite(p.slope) {
			return l.explain(o, row, rowName)
		}
	}
	return nil
}

func (c *compiled) explain(o model.Observations, row int, rowName func(int) string) error {
	f := newScalarProgram(c.inputs, []*node{c.value, c.slope}).run(c.rowInputs(o, row), nil)
	where := fmt.Sprintf("on %s, at the start where %s = %g,", c.describeRow(o, row, rowName), c.inputs[xInput].text, o.Mean)
	if finite(f.output(0)) {
		return syntax.Errorf(f.culprit(c.slope), "%s the slope of this is %s. A sampler needs a finite one to start from.", where, spell(f.output(1)))
	}
	culprit, advice := f.culprit(c.value), ""
	if culprit.varies() {
		advice = fmt.Sprintf(" %s can be any number: for a positive one use exp(%[1]s), and for a probability expit(%[1]s).", c.inputs[xInput].text)
	}
	return syntax.Errorf(culprit, "%s %s So log_likelihood is %s, and no sampler can start.%s", where, f.cause(culprit), spell(f.output(0)), advice)
}

// cause is a sentence on why a node with finite arguments is not finite.
func (f *frame) cause(n *node) string {
	switch a, b := n.args[0], n.args[1]; {
	case n.op == opMissing:
		return n.text
	case n.op == opInput:
		return fmt.Sprintf("%s is %s.", n.text, spell(f.of(n)))
	case a == nil:
		return fmt.Sprintf("this gives %s.", spell(f.of(n)))
	case slices.Contains([]*operation{opAdd, opSubtract, opMultiply, opDivide, opPower, opRemainder, opFloorDivide}, n.op):
		return fmt.Sprintf("%.4g %s %.4g is %s.", f.of(a), n.op.name, f.of(b), spell(f.of(n)))
	default:
		return fmt.Sprintf("%s(%.4g) is %s.", n.op.name, f.of(a), spell(f.of(n)))
	}
}

// spell writes a number as Python does.
func spell(v float64) string { return strings.TrimPrefix(strings.ToLower(fmt.Sprint(v)), "+") }
