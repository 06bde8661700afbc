package site

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"gradlab/internal/licences"
)

// notices are gradlab's licence and those of all that the site carries, since to publish it is to distribute them.
func notices(ctx context.Context) ([]byte, error) {
	goTool := func(args ...string) (string, error) { return runGo(ctx, args...) }
	source, err := goTool("list", "-m", "-f", "{{.Dir}}", "gradlab")
	if err != nil {
		return nil, err
	}
	ours, err := os.ReadFile(filepath.Join(source, "LICENSE"))
	if err != nil {
		return nil, err
	}
	others, err := licences.OfOthers(goTool, programPackages()...)
	// A plain host names no encoding, so the text begins with the mark of UTF-8.
	return slices.Concat([]byte("\ufeff==== gradlab ====\n\n"), ours, []byte("\n"), others), err
}
