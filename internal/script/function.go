package script

import (
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script/syntax"
)

// Function is a compiled function from numbers to a number, which may draw random ones.
type Function struct {
	program *program
	// args and result are slots.
	args   []int
	result int
}

// CompileFunction compiles one of a script's functions. Its error is a *syntax.Error.
func CompileFunction(file *syntax.File, name string) (f *Function, err error) {
	defer syntax.Catch(&err)
	c := newCompiler(file, false)
	entry, compiled := c.entry(file, name, "the script needs a function called "+name+"."), &Function{}
	var args []argument
	for _, param := range entry.def.Params {
		arg := c.newSlot(param, numberKind)
		args, compiled.args = append(args, argument{value: arg}), append(compiled.args, arg.slot)
	}
	result := c.inline(entry.def, entry, args)
	if result.kind != numberKind {
		syntax.Fail(c.lastReturn, "%s must return a number, but it returns %s.", name, result)
	}
	compiled.program, compiled.result = c.finish(), result.slot
	return compiled, nil
}

// Runner calls a Function. It serves one goroutine.
type Runner struct {
	function *Function
	machine  *machine
	// failure is that of the script's constants.
	failure error
}

// callBudget is smaller than a step's, since such a function is called for every row of every draw.
const callBudget = MaxOperations / 100

// NewRunner returns a Runner for the function.
func (f *Function) NewRunner() *Runner {
	m := newMachine(f.program, nil)
	m.budget = callBudget
	return &Runner{f, m, m.run(0, f.program.entry)}
}

// Call takes a number for each of the function's arguments. Its error is a *syntax.Error.
func (r *Runner) Call(noise sampler.Noise, args ...float64) (float64, error) {
	f, m := r.function, r.machine
	if r.failure != nil {
		return 0, r.failure
	}
	m.noise = noise
	for i, slot := range f.args {
		m.numbers[slot] = args[i]
	}
	err := m.run(f.program.entry, f.program.exit)
	return m.numbers[f.result], err
}

// Operations counts those of the last call, as sampler.Report does a step's.
func (r *Runner) Operations() int { return r.machine.operations }
