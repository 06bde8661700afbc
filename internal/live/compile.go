package live

import (
	"errors"

	"gradlab/internal/script/syntax"
)

// Compiler returns the first fault in a script, or nil. It takes about as long as reading the text.
type Compiler func(source string) error

// Compilers has one for each kind of script that an editor can hold.
var Compilers = map[string]Compiler{"sampler": faultOf(syntax.Parse), "likelihood": faultOf(syntax.Parse), "target": faultOf(syntax.Parse)}

func faultOf[T any](compile func(string) (T, error)) Compiler {
	return func(source string) error {
		_, err := compile(source)
		return err
	}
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

// Answer is what an editor is told of its text. A fault of the script as a whole is shown at its first line.
func (compile Compiler) Answer(source string) map[string]*ScriptError {
	err := compile(source)
	fault := ScriptErrorIn(err)
	if err != nil && fault == nil {
		fault = &ScriptError{Line: 1, Message: err.Error()}
	}
	return map[string]*ScriptError{"error": fault}
}
