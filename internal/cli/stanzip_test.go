package cli

import (
	"archive/zip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/testkit"
)

func TestDiagnosePassesOverTheSettingsInAStanZipAndInItsFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	asJSON[analysis.Result](t, "run --samplers mgrad --chains 2 --burn-in 100 --draws 100 --out . --stan draws.zip --data "+file(t, "rows.csv", "s,y 0,3.5 1,4"))
	archive := testkit.Must(zip.OpenReader("draws.zip"))(t)
	defer archive.Close() //nolint:errcheck // only read
	testkit.Must(0, os.CopyFS("draws", archive))(t)
	unzipped := testkit.Must(filepath.Glob("draws/*"))(t)

	want := asJSON[[]diagnosis](t, "diagnose mgrad.csv")
	for _, files := range []string{"draws.zip", strings.Join(unzipped, " ")} {
		got := asJSON[[]diagnosis](t, "diagnose "+files)
		if len(got) != 3 || !slices.EqualFunc(got, want, func(a, b diagnosis) bool { return a.Bulk == b.Bulk && a.Rhat == b.Rhat }) {
			t.Errorf("%s gives %v, not %v", files, got, want)
		}
	}
}
