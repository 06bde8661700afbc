//go:build unix

package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"html"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

// awkward makes names of what a shell, kong or a web page gives a meaning to.
func awkward(more ...string) *rapid.Generator[string] {
	pieces := append([]string{
		"a", "A", `\`, ",", `\,`, " ", "'", `"`, "-", "--", "--help", "-h", "=", "~", "!", "\n", "\r", "\t", "$HOME", "`id`", "*", "#", ";", "%s", "é", "温度", "\u202e",
	}, more...)
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 3), func(chosen []string) string { return strings.Join(chosen, "") })
}

// drawTable returns a file whose columns are measurements, codes, counts, exposures and two labels.
func drawTable(t *rapid.T) []byte {
	var file bytes.Buffer
	out := csv.NewWriter(&file)
	labels := []string{awkward().Draw(t, "label") + "x", "y" + awkward().Draw(t, "other label")}
	rows := [][]string{rapid.SliceOfN(awkward(), 5, 5).Draw(t, "names")}
	for i := range 8 {
		rows = append(rows, []string{fmt.Sprint(float64(i) + 0.5), fmt.Sprint(i % 3), fmt.Sprint(i % 4), fmt.Sprint(1 + i*i), labels[i%2]})
	}
	if err := out.WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func drawRecipe(t *rapid.T, columns []*table.Column) intake.Recipe {
	name := func(c int) string { return columns[c].Name }
	recipe := rapid.SampledFrom([]intake.Recipe{
		{Response: name(0)},
		{Response: name(2), Exposure: name(3), Inputs: []string{name(1), name(0)}, RawInputs: true},
		{Response: name(4), Positive: columns[4].Cells[0]},
		{Inputs: []string{name(3), name(0)}, Grid: 3},
	}).Draw(t, "recipe")
	recipe.Options = table.Options{Header: "yes", Text: []string{name(4), name(1)}[:rapid.IntRange(1, 2).Draw(t, "text")]}
	return recipe
}

func drawSpec(t *rapid.T, dataset string) plan.Spec {
	spec := plan.Spec{Dataset: dataset, BurnIn: new(2), Draws: new(3), Seed: rapid.Ptr(rapid.Int64(), true).Draw(t, "seed")}
	spec.Model.PriorMean = rapid.Ptr(rapid.Float64Range(-2, 2), true).Draw(t, "prior mean")
	spec.Model.Kernel = rapid.SampledFrom([]string{"", "matern32", "se+linear"}).Draw(t, "kernel")
	spec.Start = rapid.SampledFrom([]string{"", plan.StartPrior}).Draw(t, "start")
	// A label takes JSON on standard input.
	spec.Samplers = []plan.SamplerSpec{{Name: "pcn"}, {Name: "mgrad", Label: rapid.SampledFrom([]string{"", "温 (a=1)+"}).Draw(t, "sampler")}}
	return spec
}

func resultOf(t *testing.T, command string) (result analysis.Result, err error) {
	output, err := inShell(t, command+" --json > result.json")
	if err != nil {
		return result, fmt.Errorf("%s: %w: %s", command, err, output)
	}
	err = json.Unmarshal([]byte(contentOf(t, "result.json")), &result)
	return result, err
}

// A data set's name is a digest of its file's name, its cells and its recipe, so equal specs mean equal data sets.
func TestACopiedCommandGivesTheSameDataSetAndSpec(test *testing.T) {
	test.Chdir(test.TempDir())
	if checks := flag.Lookup("rapid.checks").Value; checks.String() == "100" {
		testkit.Must(0, checks.Set(testkit.Size("20", "100")))(test)
		defer func() { _ = checks.Set("100") }()
	}
	testkit.Property(test, func(t *rapid.T) {
		fileName, content := awkward("\xe9").Draw(t, "file"), drawTable(t)
		read, err := table.Read(bytes.NewReader(content), table.Options{Header: "yes"})
		if err != nil || len(read.Columns) != 5 || os.WriteFile(fileName, content, 0o600) != nil {
			t.Skip("no such file can be added")
		}
		recipe := drawRecipe(t, read.Columns)
		if read, err = table.Read(bytes.NewReader(content), recipe.Options); err != nil {
			t.Fatal(err)
		}
		data, _, err := fit.Build(read, fileName, recipe)
		if err != nil {
			t.Fatal(err)
		}
		spec := drawSpec(t, data.Name)
		draft, err := fit.Check(spec, data, func(guess *datasets.Dataset, _ *plan.Draft) (*datasets.Dataset, error) {
			return choice.Choose(guess, turn.Budget{})
		})
		if err != nil {
			t.Fatal(err)
		}
		command := form.Command(draft.Given) + data.Flags
		if strings.ContainsAny(command, "\r\t\u202e\ufffd") {
			t.Fatalf("%q would not survive a page and a paste", command)
		}
		result, err := resultOf(test, command)
		got, want := testkit.Must(json.Marshal(result.Spec))(test), testkit.Must(json.Marshal(draft.Spec))(test)
		if err != nil || !bytes.Equal(got, want) {
			t.Fatalf("%s: %v\n gave %s\n want %s", command, err, got, want)
		}
	})
}

func TestACommandKeepsTheReadingOfRowsWithBuiltInSettings(t *testing.T) {
	t.Chdir(t.TempDir())
	const content = "1;2\n1,250;3,125\n2,500;4,250\n"
	recipe := intake.Recipe{Settings: "regression-1", Response: "not read", Options: table.Options{Header: "yes", Decimal: "comma"}}
	data, _, err := fit.Build(testkit.Must(table.Read(strings.NewReader(content), recipe.Options))(t), write(t, "-", content), recipe)
	testkit.Must(0, err)(t)
	spec := plan.Spec{Dataset: data.Name, Samplers: []plan.SamplerSpec{{Name: "mgrad", Label: "as JSON"}}, BurnIn: new(2), Draws: new(3)}
	if result := testkit.Must(resultOf(t, form.Command(spec)+data.Flags))(t); result.N != 2 || result.Spec.Dataset != "regression-1" {
		t.Errorf("it ran on %d rows of %s", result.N, result.Spec.Dataset)
	}
}

func TestAReportsCommandRepeatsItsRun(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(0, os.Mkdir("it's here", 0o755))(t)
	for _, path := range []string{"it's here/-\r.csv", "piped.csv"} {
		write(t, path, "1;2\n1,250;3,125\n2,500;4,250\n3,750;4,500\n")
	}
	const run, file = "gradlab run --samplers mgrad --burn-in 5 --draws 5 --header yes --decimal comma --report r.html ", ` --data "it's here"/*`
	for _, line := range []string{
		run + file,
		run + "--dataset regression-1" + file,
		run + "--dataset regression-1 --target 0.4" + file,
		"cat piped.csv | " + run + "--target 0.4 --data /dev/stdin",
	} {
		first := testkit.Must(resultOf(t, line))(t)
		command := html.UnescapeString(regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindStringSubmatch(contentOf(t, "r.html"))[1])
		again := testkit.Must(resultOf(t, command))(t)
		if !slices.Equal(first.Samplers[0].Mean, again.Samplers[0].Mean) || !reflect.DeepEqual(first.Spec.Samplers, again.Spec.Samplers) {
			t.Errorf("%s is not repeated by %s", line, command)
		}
	}
}
