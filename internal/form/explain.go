package form

import (
	"errors"
	"fmt"

	"gradlab/internal/plan"
)

// Explain names the sampler that an error is about, since a form does not show its place in the spec.
func Explain(err error, spec plan.Spec) error {
	mistake, ok := errors.AsType[*plan.FieldError](err)
	switch {
	case !ok || mistake.Sampler == nil:
		return err
	case mistake.Field == "name" || mistake.Cause != nil: // the reason names it
		return errors.New(mistake.Reason)
	}
	s := spec.Samplers[*mistake.Sampler]
	return fmt.Errorf("%.40s, %s: %s", s.LabelOrName(), mistake.Field, mistake.Reason)
}
