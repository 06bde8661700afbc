// Package tempstore gives a test a real store.
package tempstore

import (
	"testing"

	"gradlab/internal/store"
	"gradlab/internal/testkit"
)

// Open returns an empty store in a temporary folder, and closes it when the test ends.
func Open(t testing.TB) *store.Folder {
	s := testkit.Must(store.Open(t.TempDir()))(t)
	t.Cleanup(func() { testkit.Must(0, s.Close())(t) })
	return s
}
