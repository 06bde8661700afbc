// Package docs keeps the manual's tables in step with the lists that they come from.
package docs

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the tables")

func row(cells ...any) string {
	return fmt.Sprintf("|"+strings.Repeat(" %v |", len(cells))+"\n", cells...)
}

func tables() map[string]string {
	t := map[string]string{
		"samplers":    row("name", "what it is", "an iteration costs") + "|---|---|---|\n",
		"datasets":    row("name", "what it is", "source") + "|---|---|---|\n",
		"corrections": row("in the paper", "here") + "|---|---|\n",
	}
	for _, d := range sampler.All {
		t["samplers"] += row("`"+d.Name+"`", d.Summary, d.Cost)
	}
	for _, e := range datasets.Catalogue {
		t["datasets"] += row("`"+e.Name+"`", e.Description, e.Credit)
	}
	for _, c := range printed.Corrections {
		t["corrections"] += row(c.Printed, c.Right)
	}
	return t
}

func TestTablesFollowTheLists(t *testing.T) {
	text := strings.ReplaceAll(string(testkit.Must(os.ReadFile("samplers.md"))(t)), "\r\n", "\n")
	want := text
	for name, table := range tables() {
		want = regexp.MustCompile(`(?s)<!-- `+name+` -->.*?<!-- end -->`).ReplaceAllLiteralString(want, "<!-- "+name+" -->\n"+table+"<!-- end -->")
	}
	if *update {
		testkit.Must(0, os.WriteFile("samplers.md", []byte(want), 0o644))(t)
	} else if text != want {
		t.Error("samplers.md is out of date; run: go test ./docs -update")
	}
}
