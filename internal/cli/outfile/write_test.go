package outfile

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"

	"gradlab/internal/testkit"
)

func TestAWriteThatEndsEarlyLeavesTheOldFileAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(0, os.WriteFile("p.csv", []byte("old"), 0o600))(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	failing := func() error { return errors.New("no more") }
	interrupted := func() error { cancel(); return nil }
	for _, end := range []func() error{failing, interrupted} {
		err := Write(ctx, "p.csv", func(w io.Writer) error {
			testkit.Must(io.WriteString(w, "half"))(t)
			return end()
		})
		files, content := testkit.Must(os.ReadDir("."))(t), testkit.Must(os.ReadFile("p.csv"))(t)
		if err == nil || len(files) != 1 || string(content) != "old" {
			t.Errorf("it returned %v, and left %v with %q", err, files, content)
		}
	}
}
