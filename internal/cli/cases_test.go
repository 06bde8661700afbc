package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

const cases = "../datasets/intake/testdata/"

func TestAWorkbookPredictsAtNewRowsFromText(t *testing.T) {
	for name, want := range map[string][]float64{"percent": {20, 60}, "bools": nil, "months": nil} {
		path := filepath.Join(t.TempDir(), "predictions.csv")
		var out, messages strings.Builder
		args := []string{"run", "--data", cases + name + ".xlsx", "--predict", cases + name + "_new.csv", "--predictions", path, "--samplers", "mgrad", "--draws", "1000"}
		if Main(args, &out, &messages) != 0 {
			t.Fatalf("%s: %s", name, messages.String())
		}
		rows := testkit.Must(csv.NewReader(strings.NewReader(string(testkit.Must(os.ReadFile(path))(t)))).ReadAll())(t)
		if len(rows) != 3 {
			t.Fatalf("%s has the predictions %q", name, rows)
		}
		for i, mean := range want {
			if got := testkit.Must(strconv.ParseFloat(rows[i+1][slices.Index(rows[0], "response_mean")], 64))(t); !testkit.Near(got, mean, 1) {
				t.Errorf("%s predicts %v, want about %v", name, got, mean)
			}
		}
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
