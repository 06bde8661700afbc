// Package script compiles a user's sampler, written in a small subset of Python, for the engine. docs/scripts.md has the language.
//
// Every value's kind is known before the script runs, and every call is written out in place. So a script becomes one flat
// list of instructions on numbered slots, which a machine runs without allocating. It can reach nothing but those slots,
// its model's evaluator and its chain's random numbers.
package script

import (
	"math"
	"strings"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script/syntax"
)

// Name is that of every scripted sampler.
const Name = "script"

const defaultTarget = 0.55

// NaNRatios is the statistic of every script.
var NaNRatios = sampler.Statistic{
	Name: "nan_ratios", Symbol: "NaN ratios", Title: "Ratios that were not numbers", Kind: sampler.Counted,
	Help: "A script's step is rejected when its log ratio, or the density at its point, is NaN. A few in burn-in, which is shaded, come from " +
		"steps that were far too long. Many after it usually mean the log or the square root of a negative number, or 0 / 0.",
}

// step is a compiled step(here, delta), with the slots of its arguments and results.
type step struct {
	*program
	here, delta, proposal, logRatio int
	mostDelta                       float64
}

// Compile returns the sampler that a script describes. Its error is a *syntax.Error.
func Compile(source string) (d sampler.Definition, err error) {
	file, err := syntax.Parse(source)
	if err != nil {
		return d, err
	}
	defer syntax.Catch(&err)
	c := newCompiler(file, true)
	s, usesDelta := c.step(file)
	d = sampler.Definition{
		Name: Name, Source: source, Statistics: []sampler.Statistic{NaNRatios}, Memory: s.memory,
		New:         func(ev *model.Evaluator, _ sampler.Options) sampler.Transition { return newTransition(s, ev) },
		Traits:      sampler.Traits{Blind: !c.readsGradient},
		Description: sampler.Description{Summary: "A sampler that is written as a script.", Cost: "one product with U for each point, and one for each gradient"},
	}
	target := c.setting("TARGET", defaultTarget, 1, "the acceptance rate that delta is tuned to: a number between 0 and 1, or None")
	d.MostDelta = c.setting("MAX_DELTA", 0, math.Inf(1), "the largest that delta may be: a positive number, or None")
	if d.MostDelta > 0 {
		s.mostDelta = d.MostDelta
	}
	if usesDelta && target == 0 {
		d.FixedDelta = min(1, s.mostDelta)
	} else if usesDelta {
		d.Target = target
	}
	return d, nil
}

func (c *compiler) step(file *syntax.File) (s *step, usesDelta bool) {
	f := c.entry(file, "step", "a sampler needs a function step(here, delta), which returns a point and the log of its acceptance ratio.")
	if params := f.def.Params; len(params) < 2 || (len(params) > 2 && params[2].Default == nil) {
		syntax.Fail(f.def, "step takes two arguments, as in: def step(here, delta):")
	}
	here, delta := c.newSlot(f.def, pointKind), c.newSlot(f.def, numberKind)
	delta.read, delta.steady = &usesDelta, true
	result := c.inline(f.def, f, []argument{{value: here}, {value: delta}})
	if len(result.items) != 2 || result.items[0].kind != pointKind || result.items[1].kind != numberKind {
		syntax.Fail(c.lastReturn, "step must return a point and a number, as in `return there, log_ratio`, but it returns %s.%s", result, adviceOnResult(result))
	}
	return &step{c.finish(), here.slot, delta.slot, result.items[0].slot, result.items[1].slot, math.Inf(1)}, usesDelta
}

// setting returns a constant of the script's that lies between 0 and a limit. It returns 0 for None.
func (c *compiler) setting(name string, standard, limit float64, meaning string) float64 {
	given := c.module.names[name]
	if stray := c.module.names[strings.ToLower(name)]; given == nil && stray != nil && stray.known && !stray.wasRead {
		syntax.Fail(stray.firstSet, "nothing uses %s. Did you mean %s, in capitals?", strings.ToLower(name), name)
	}
	switch {
	case given == nil:
		return standard
	case given.kind == noneKind, given.known && math.IsInf(limit, 1) && given.number == limit:
		return 0
	case given.known && given.number > 0 && given.number < limit:
		return given.number
	}
	panic(syntax.Errorf(given.firstSet, "%s is %s.", name, meaning))
}

func (p *program) memory(m *model.Model) sampler.Memory {
	// A point has w, e and the gradient, and x, d and an unrotated x. One more is made before an old one is let go.
	numbers := len(p.numbers) + 3*(p.points+1)*(m.Rank()+m.N())
	for _, v := range p.vectors {
		if !v.view {
			numbers += v.kind.length(m)
		}
	}
	const instructionBytes = 128 // with what its closure holds
	return sampler.Memory{Scratch: 8*numbers + instructionBytes*len(p.code)}
}
