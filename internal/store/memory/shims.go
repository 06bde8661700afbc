// Package memory serves the tests that do not yet call tempstore.Open.
package memory

import (
	"os"

	"gradlab/internal/store/sqlite"
)

// New is tempstore.Open without the cleaning up.
func New() *sqlite.Store {
	dir, err := os.MkdirTemp("", "gradlab-store-")
	if err != nil {
		panic(err)
	}
	s, err := sqlite.Open(dir)
	if err != nil {
		panic(err)
	}
	return s
}
