package plan

import "fmt"

// FieldError is a mistake in one field of a spec.
type FieldError struct {
	// Sampler is the place of the entry that has the field, or nil for a field of the whole spec.
	Sampler       *int
	Field, Reason string
	// Cause is a script's own error, if the mistake is one.
	Cause error
}

func (e *FieldError) Unwrap() error { return e.Cause }

func (e *FieldError) Error() string {
	if e.Sampler != nil {
		return fmt.Sprintf("samplers[%d].%s: %s", *e.Sampler, e.Field, e.Reason)
	}
	return e.Field + ": " + e.Reason
}

// Mistake returns a FieldError for a field of the whole spec.
func Mistake(field, format string, args ...any) error {
	return &FieldError{Field: field, Reason: fmt.Sprintf(format, args...)}
}
