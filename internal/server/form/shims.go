// Package form forwards to gradlab/internal/form.
package form

import (
	"gradlab/internal/form"
	"gradlab/internal/plan"
)

// Command is form.Command.
//
//go:fix inline
func Command(spec plan.Spec) string { return form.Command(spec) }

// ParseShare is form.ParseShare.
//
//go:fix inline
func ParseShare(text string) (float64, error) { return form.ParseShare(text) }
