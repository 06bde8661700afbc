package syntax

import "fmt"

// Error is a fault in a script, found while it is read, compiled or run.
type Error struct {
	Pos
	// Message gives the cause, without the line.
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Errorf returns an error at a node's place.
func Errorf(at Node, format string, args ...any) *Error {
	return &Error{at.Where(), fmt.Sprintf(format, args...)}
}

// Fail abandons a recursive walk with an error, which Catch returns.
func Fail(at Node, format string, args ...any) {
	panic(Errorf(at, format, args...))
}

// Catch is deferred by the function that starts such a walk. Any other panic passes through it.
func Catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case *Error:
		*err = caught
	default:
		panic(caught)
	}
}
