package live

import (
	"errors"

	"gradlab/internal/script"
	"gradlab/internal/script/density"
	"gradlab/internal/script/syntax"
	"gradlab/web/templates"
)

// Compiled is what an editor is told of its text.
type Compiled struct {
	Error *ScriptError `json:"error"`
	// Tuning is a sampler's, as templates.TuningOf gives it.
	Tuning string `json:"tuning,omitzero"`
}

// Compilers has one for each kind of script that an editor can hold. None runs a chain.
var Compilers = map[string]func(source string) Compiled{
	"sampler": compileSampler, "likelihood": compilerOf(density.Likelihood), "target": compilerOf(density.Target),
}

func compileSampler(source string) Compiled {
	d, err := script.Compile(source)
	if err != nil {
		return refused(err)
	}
	return Compiled{Tuning: templates.TuningOf(d)}
}

func compilerOf[T any](compile func(string) (T, error)) func(string) Compiled {
	return func(source string) Compiled {
		if _, err := compile(source); err != nil {
			return refused(err)
		}
		return Compiled{}
	}
}

// refused shows a fault of the script as a whole at its first line.
func refused(err error) Compiled {
	if fault := ScriptErrorIn(err); fault != nil {
		return Compiled{Error: fault}
	}
	return Compiled{Error: &ScriptError{Line: 1, Message: err.Error()}}
}

// ScriptError is a fault in a script, as the editor takes it.
type ScriptError struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// ScriptErrorIn returns nil unless an error has a place in a script.
func ScriptErrorIn(err error) *ScriptError {
	if placed, ok := errors.AsType[*syntax.Error](err); ok {
		return &ScriptError{placed.Line, placed.Column, placed.Message}
	}
	return nil
}
