package cli

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/testkit"
)

var tableSeeds = flag.Int("table-seeds", 1, "tables of mixed columns to try at each size")

// mixedTable has inputs of several kinds, and a response that follows the first.
func mixedTable(r *rand.Rand, rows, numbers int, response string) string {
	others := []func(row int) string{
		func(int) string { return fmt.Sprint("level", r.IntN(4)) },
		func(int) string { return fmt.Sprint(r.IntN(2)) },
		func(int) string { return "7" },
		func(row int) string { return fmt.Sprint("s", row/3) },
		func(int) string { return time.Unix(r.Int64N(1e9), 0).UTC().Format(time.DateOnly) },
		func(int) string { return fmt.Sprintf("%.3g", math.Exp(3*r.NormFloat64())) },
	}
	r.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	others = others[:1+r.IntN(3)]
	var text strings.Builder
	for c := range numbers + len(others) {
		fmt.Fprintf(&text, "c%d,", c)
	}
	text.WriteString("y\n")
	for row := range rows {
		x := r.Float64()
		fmt.Fprintf(&text, "%.3f,", x)
		for range numbers - 1 {
			fmt.Fprintf(&text, "%.2f,", r.NormFloat64())
		}
		for _, cell := range others {
			text.WriteString(cell(row) + ",")
		}
		switch latent := math.Sin(4*x) + 0.3*r.NormFloat64(); response {
		case "counts":
			fmt.Fprintln(&text, math.Floor(3*math.Exp(latent)*r.ExpFloat64()))
		case "two classes":
			fmt.Fprintln(&text, row == 0 || (row > 1 && latent > 0))
		case "many classes":
			class := int(min(max(latent+1, 0), 2))
			if row < 3 { // so that each is there
				class = row
			}
			fmt.Fprintf(&text, "k%d\n", class)
		case "wild":
			if row%300 == 0 {
				latent += 60
			}
			fallthrough
		default:
			fmt.Fprintf(&text, "%.3f\n", latent)
		}
	}
	return text.String()
}

func TestTablesOnBothSidesOfEverySizeThresholdComeToAResult(t *testing.T) {
	testkit.Long(t)
	anyResponse := []string{"measurements", "wild", "counts", "two classes", "many classes"}
	for _, c := range []struct {
		threshold     string
		rows, numbers int
		ofInputs      bool
		responses     []string
	}{
		{"rows for robust sds", 7, 1, false, anyResponse},
		{"rows for a check", 9, 2, false, anyResponse},
		{"rows that are screened", 426, 2, false, anyResponse},
		{"sample of many classes", 524, 1, false, []string{"many classes"}},
		{"rows for full effort", 640, 1, false, anyResponse},
		{"sample of counts and classes", 1200, 1, false, []string{"counts", "two classes"}},
		{"sample of measurements", 1600, 1, false, []string{"wild"}},
		{"rows for a quick rough kernel", 2500, 1, false, []string{"measurements"}},
		{"rows at full rank", 5000, 2, false, []string{"wild"}},
		{"inputs with a lengthscale each", 60, 98, true, anyResponse},
		{"inputs for a full sample", 60, 197, true, anyResponse},
	} {
		for side := range 2 * *tableSeeds {
			rows, numbers := c.rows+side%2, c.numbers
			if c.ofInputs { // the other columns add some
				rows, numbers = c.rows, c.numbers-8+12*(side%2)
			}
			r := rand.New(rand.NewPCG(uint64(c.rows+c.numbers), uint64(side)))
			response := c.responses[r.IntN(len(c.responses))]
			t.Run(fmt.Sprintf("%s: %d × %d, %s", c.threshold, rows, numbers, response), func(t *testing.T) {
				t.Parallel()
				path := write(t, filepath.Join(t.TempDir(), "mixed.csv"), mixedTable(r, rows, numbers, response))
				result := asJSON[analysis.Result](t, "run --samplers mgrad --burn-in 30 --draws 30 --data "+path)
				undefined := func(n num.Float) bool { return !n.Defined() }
				if means := result.Samplers[0].Mean; len(means) < rows || slices.ContainsFunc(means, undefined) || result.FitCheck == nil {
					t.Errorf("it has %d means, and the check %v", len(means), result.FitCheck)
				}
			})
		}
	}
}

func TestAPoorFitIsToldInTheTerminalAndTheJSON(t *testing.T) {
	const line, warning = "run --data ../fit/fitcheck/testdata/tanks.csv --trials fish --samplers split-hmc --draws 100", "its intervals cannot be trusted"
	out, _ := succeed(t, line)
	testkit.ExpectText(t, "the terminal", out, warning, "- The 95% intervals hold")
	if check := asJSON[analysis.Result](t, line).FitCheck; *check.Passed || !strings.Contains(check.Verdict, warning) || check.Coverage > 0.6 {
		t.Errorf("got %+v", check)
	}
}

func TestDroppedDirectionsThatMoveTheMeanGetANote(t *testing.T) {
	for model, noted := range map[string]bool{"--noise 1e-9": true, "--noise 0.01": false, "--noise 1e-9 --kernel exponential": false} {
		result := asJSON[analysis.Result](t, "run --dataset motorcycle --samplers split-hmc --draws 20 "+model)
		if strings.Contains(result.PriorNote, "The means cannot be trusted") != noted {
			t.Errorf("with %s the note is %q", model, result.PriorNote)
		}
	}
}

type buggyCommand struct{}

func (buggyCommand) Run(c console) error {
	return c.withProgress(func() error { panic("planted\nbug") }, nil)
}

func TestABugEndsInOneLineWithItsTraceInAFile(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	var out, messages strings.Builder
	code := execute(&buggyCommand{}, "gradlab", nil, console{&out, &messages})
	said, path, _ := strings.Cut(messages.String(), "; please report it with the trace in ")
	if code != 1 || said != "gradlab: a bug in gradlab stopped this: planted" {
		t.Fatalf("exit %d: %s", code, messages.String())
	}
	if trace := testkit.Must(os.ReadFile(strings.TrimSuffix(path, "\n")))(t); !strings.Contains(string(trace), "buggyCommand") {
		t.Errorf("the trace is %s", trace)
	}
}

func TestTheReadersNotesComeBeforeARefusal(t *testing.T) {
	for _, flags := range [][]string{{"--sheet", "Read me"}, {"--response", "none"}, {"--samplers", "none"}, {"--dataset", "heart"}} {
		var out, messages strings.Builder
		if code := Main(append([]string{"run", "--data", cases + "notes-sheet-first.xlsx"}, flags...), &out, &messages); code != 1 {
			t.Errorf("%q exits with %d", flags, code)
		}
		lines := strings.Split(strings.TrimSpace(messages.String()), "\n")
		if !strings.Contains(lines[0], "was read") || !strings.HasPrefix(lines[len(lines)-1], "gradlab: ") {
			t.Errorf("%q says %q", flags, lines)
		}
	}
}
