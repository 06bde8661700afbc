package files_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/testkit"
)

var (
	stanBlock       = regexp.MustCompile(`(?ms)^([a-z ]+) \{\n(.*?)^\}`)
	stanDeclaration = regexp.MustCompile(`(?m)^ *(?:int|real|vector|matrix|array)\b[^=;]*?(?:<[^>]*>[^=;]*?)? (\w+)(?: =|;)`)
)

// joined is several targets as one program, since compiling takes a minute. Each one's names end in its number.
type joined struct {
	blocks map[string]string
	data   map[string]json.RawMessage
}

func (j joined) add(t *testing.T, folder string, number int) {
	program := string(contentOf(t, folder, "model.stan"))
	var names []string
	for _, declaration := range stanDeclaration.FindAllStringSubmatch(program, -1) {
		names = append(names, declaration[1])
	}
	declared := regexp.MustCompile(`\b(` + strings.Join(names, "|") + `)\b`)
	for _, block := range stanBlock.FindAllStringSubmatch(program, -1) {
		j.blocks[block[1]] += declared.ReplaceAllString(block[2], fmt.Sprint("${1}_of", number))
	}
	for name, value := range testkit.Decode[map[string]json.RawMessage](t, testkit.Answer{Body: string(contentOf(t, folder, "data.json"))}) {
		j.data[fmt.Sprint(name, "_of", number)] = value
	}
}

func (j joined) program() (text string) {
	for _, name := range []string{"data", "transformed data", "parameters", "transformed parameters", "model", "generated quantities"} {
		text += name + " {\n" + j.blocks[name] + "}\n"
	}
	return text
}

func execute(t *testing.T, program string, args ...string) {
	t.Helper()
	if out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %.3000s", program, err, out)
	}
}

func writeJSON(t *testing.T, path string, value any) {
	testkit.Must(0, os.WriteFile(path, testkit.Must(json.Marshal(value))(t), 0o600))(t)
}

// stanOutput reads a CmdStan file's columns, in their order.
func stanOutput(t *testing.T, path string) [][]float64 {
	rows := regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(string(contentOf(t, path)), "")
	_, columns, err := testkit.ReadCSV(strings.NewReader(rows))
	testkit.Must(0, err)(t)
	return columns
}

func TestStanHasTheDensityAndGradientOfTheChecks(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	cmdstan := os.Getenv("CMDSTAN")
	if cmdstan == "" {
		t.Skip("this case is left to the studies that have Stan: tools/with-cmdstan go test -tags studies")
	}
	writeTables(t)
	all, points := joined{map[string]string{}, map[string]json.RawMessage{}}, make([][]float64, 4)
	gradients, densities, start := make([][]float64, len(points)), make([]float64, len(points)), map[string][]float64{}
	var folders []string
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		w := export(t, name, cases[name])
		if w.Likelihood == model.ScriptName {
			continue
		}
		execute(t, filepath.Join(cmdstan, "bin", "stanc"), filepath.Join(name, "model.stan"))
		all.add(t, name, len(folders))
		start[fmt.Sprint("v_of", len(folders))], folders = w.Checks[1].V, append(folders, name)
		for k, c := range w.Checks {
			points[k], gradients[k] = append(points[k], c.V...), append(gradients[k], c.Gradient...)
			densities[k] += c.LogDensity
		}
	}
	for _, flags := range []string{"huge --likelihood poisson", "count --trials huge"} { // their rounding would hide the others' errors
		export(t, "reals", table+flags+" --kernel se --lengthscale 1 --variance 1")
		execute(t, filepath.Join(cmdstan, "bin", "stanc"), filepath.Join("reals", "model.stan"))
	}
	program := testkit.Must(filepath.Abs("all"))(t)
	testkit.Must(0, os.WriteFile("all.stan", []byte(all.program()), 0o600))(t)
	writeJSON(t, "data.json", all.data)
	writeJSON(t, "points.json", map[string]any{"params_r": points})
	writeJSON(t, "start.json", start)
	execute(t, "make", "-C", cmdstan, "O=0", program)

	execute(t, program, "log_prob", "unconstrained_params=points.json", "data", "file=data.json", "output", "file=density.csv", "sig_figs=17")
	columns := stanOutput(t, "density.csv")
	const rounding = 1e-3 // of sums over counts in the billions
	for k, gradient := range gradients {
		if got, want := columns[0][k]-columns[0][0], densities[k]-densities[0]; !testkit.Near(got, want, rounding) {
			t.Errorf("check %d: lp__ rises by %v, and log_density by %v", k, got, want)
		}
		for i, want := range gradient {
			if got := columns[1+i][k]; !testkit.Near(got, want, rounding/10+1e-9*math.Abs(want)) {
				t.Fatalf("check %d: element %d of the gradient is %v, and should be %v", k, i, got, want)
			}
		}
	}
	execute(t, program, "sample", "algorithm=fixed_param", "num_samples=1", "init=start.json", "data", "file=data.json", "output", "file=x.csv", "sig_figs=17")
	numPy(t, append([]string{"stan"}, folders...)...)
}
