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
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/num"
	"gradlab/internal/script"
	"gradlab/internal/teach/course"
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
		"beyond":      row("name", "what it is", "an iteration costs", "default burn-in", "credit") + "|---|---|---|--:|---|\n",
		"datasets":    row("name", "what it is", "source") + "|---|---|---|\n",
		"corrections": row("in the paper", "here") + "|---|---|\n",
	}
	for _, d := range sampler.All {
		if d.Credit == "" {
			t["samplers"] += row("`"+d.Name+"`", d.Summary, d.Cost)
			continue
		}
		burnIn := "the data set's"
		if d.BurnIn > 0 {
			burnIn = num.Count(d.BurnIn)
		}
		t["beyond"] += row("`"+d.Name+"`", d.Summary, d.Cost, burnIn, d.Credit)
	}
	for _, e := range datasets.Catalogue {
		t["datasets"] += row("`"+e.Name+"`", e.Description, e.Credit)
	}
	for _, c := range printed.Corrections {
		t["corrections"] += row(c.Printed, c.Right)
	}
	return t
}

func lessonList() (list string) {
	for i, l := range course.Ours() {
		list += fmt.Sprintf("%d. [%s](http://localhost:8080/lessons/%s): %s\n", i+1, l.Title, l.Name, strings.ToLower(l.Teaches[:1])+l.Teaches[1:])
	}
	return list
}

// declaredFields are the parts of the OpenAPI file that kernels, likelihoods and samplers declare.
func declaredFields() map[string]string {
	const indent = "        "
	field := func(name, schema string) string { return indent + name + ": {" + schema + "}\n" }
	enum := func(values []string) string { return "type: string, enum: [" + strings.Join(values, ", ") + "]" }
	parts := map[string]string{"model": field("likelihood", enum(append(model.FamilyNames(), model.ScriptName)))}
	parts["model"] += field("kernel", `type: string, description: "One of `+strings.Join(model.KernelNames(), ", ")+`, or a sum such as se+linear."`)
	for _, p := range model.AllParameters() {
		parts["model"] += field(p.Name, "type: number")
	}
	for _, s := range sampler.AllSettings() {
		var choices []string
		for _, c := range s.Choices {
			choices = append(choices, c.Value)
		}
		switch {
		case choices != nil:
			parts["settings"] += field(s.Name, enum(choices))
		case s.Whole:
			parts["settings"] += field(s.Name, "type: integer")
		default:
			parts["settings"] += field(s.Name, "type: number")
		}
	}
	for _, s := range append(sampler.AllStatistics(), script.NaNRatios) {
		parts["statistics"] += field(s.Name, `$ref: "#/components/schemas/Figure"`)
	}
	for name := range parts {
		parts[name] += indent + "# "
	}
	return parts
}

func TestTablesFollowTheLists(t *testing.T) {
	for file, parts := range map[string]map[string]string{
		"samplers.md": tables(), "teaching.md": {"lessons": lessonList()}, "glossary.md": {"glossary": linkedTerms(t)}, "openapi.yaml": declaredFields(),
	} {
		text := strings.ReplaceAll(string(testkit.Must(os.ReadFile(file))(t)), "\r\n", "\n")
		want := text
		for name, part := range parts {
			want = regexp.MustCompile(`(?s)<!-- `+name+` -->.*?<!-- end -->`).ReplaceAllLiteralString(want, "<!-- "+name+" -->\n"+part+"<!-- end -->")
		}
		if *update {
			testkit.Must(0, os.WriteFile(file, []byte(want), 0o644))(t)
		} else if text != want {
			t.Errorf("%s is out of date; run: go test ./docs -update", file)
		}
	}
}
