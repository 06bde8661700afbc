// Package choice forwards to gradlab/internal/fit/choice.
package choice

import (
	"gradlab/internal/datasets"
	"gradlab/internal/fit/choice"
)

// IsQuick is that of gradlab/internal/fit/choice.
//
//go:fix inline
func IsQuick(data *datasets.Dataset) bool { return choice.IsQuick(data) }
