package cli

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/judge"
	"gradlab/internal/testkit"
)

// The figures are those of ArviZ 0.23.4, on the chains as they were meant.
func TestDiagnoseReadsAndJudgesOtherProgramsDraws(t *testing.T) {
	t.Chdir("testdata/draws")
	for _, c := range []struct {
		files, variables string
		// rhat, bulk and tail are the last variable's.
		rhat, bulk, tail float64
		said             string
	}{
		{"divergent.csv", "lp__ mu tau theta.1 theta.2", 0.9996, 998.58, 872.26, "Warning: 200 of 1,000 paths"},
		{"side-by-side.csv", "mu sigma", 0.9998, 1979.90, 1839.44, "R-hat is above 1.05 for mu"},
		{"weighted.1.txt weighted.2.txt", "minuslogpost a b", 1.0011, 2439.75, 2572.01, "no fault"},
		{"generations.p", "LnL TL", 0.9995, 1061.24, 1414.74, "no fault"},
		{"rare-indicator.csv", "mu included", 0.9998, 4043.08, 4043.08, "no fault"},
		{"stuck-chain.csv", "mu", 1.4856, 7.87, 404.08, "Chain 4 (stuck-chain.csv) is stuck"},
	} {
		rows := asJSON[[]diagnosisRow](t, "diagnose "+c.files)
		var names []string
		for _, row := range rows {
			names = append(names, row.Variable)
		}
		last := rows[len(rows)-1]
		if strings.Join(names, " ") != c.variables || !testkit.Near(last.Rhat, c.rhat, 1e-4) || !testkit.Near(last.Bulk, c.bulk, 0.01) || !testkit.Near(last.Tail, c.tail, 0.01) {
			t.Errorf("%s has %v, and %+v", c.files, names, last)
		}
		if _, _, messages := gradlab("diagnose " + c.files); !strings.Contains(messages, c.said) || strings.Contains(messages, "no fault") != strings.Contains(c.said, "no fault") {
			t.Errorf("%s gave\n%s", c.files, messages)
		}
	}
}

func TestDiagnoseGivesScriptsThePathsAndTheFileOfTheChainApart(t *testing.T) {
	t.Chdir(t.TempDir())
	random, line := rand.New(rand.NewPCG(1, 2)), "diagnose"
	for c, mean := range []float64{0, 3, 0, 0} {
		file := "# max_depth = 5\nlp__,treedepth__,divergent__,mu\n"
		for draw := range 500 {
			file += fmt.Sprintf("%v,%d,%d,%v\n", random.NormFloat64(), 2+draw%4, draw/499, mean+random.NormFloat64())
		}
		line += " " + write(t, fmt.Sprintf("fit-%c.csv", 'a'+c), file)
	}
	rows := asJSON[[]diagnosisRow](t, line)
	if mu := rows[1]; mu.ReportedPaths != (judge.ReportedPaths{Paths: 2000, Divergences: 4, Saturated: 500}) || len(mu.Warnings) != 3 ||
		mu.Apart != 2 || mu.FileApart != "fit-b.csv" || rows[0].Apart != 0 {
		t.Errorf("got %+v", rows)
	}
	if _, out, _ := gradlab("diagnose --json " + write(t, "plain.csv", "mu\n1\n2\n")); !strings.Contains(out, `"divergences":null`) {
		t.Errorf("a file without statistics gave %s", out)
	}
}

func TestDiagnoseReadsAStanZipAndItsFilesWithoutTheirSettingsOrWarmUp(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "run --samplers agrad-z-joint --chains 2 --burn-in 200 --draws 200 --out . --stan draws.zip --data "+file(t, "rows.csv", "s,y 0,3.5 1,4"))
	archive := testkit.Must(zip.OpenReader("draws.zip"))(t)
	defer archive.Close() //nolint:errcheck // only read
	var unzipped, warmedUp string
	for _, entry := range archive.File {
		const warmUp = "log_variance.1\n9,9,9,9,9,9,inf\n# Adaptation terminated\n# Step size = 0.5\n"
		text := string(testkit.Must(fs.ReadFile(archive, entry.Name))(t))
		unzipped += " " + write(t, entry.Name, text)
		warmedUp += " " + write(t, "warm-"+entry.Name, strings.Replace(text, "log_variance.1\n", warmUp, 1)+"# \n#  Elapsed Time: 0.01 seconds (Warm-up)\n")
	}

	want := asJSON[[]diagnosis](t, "diagnose agrad-z-joint.csv")
	for _, files := range []string{"draws.zip", unzipped, warmedUp} {
		got := asJSON[[]diagnosis](t, "diagnose "+files)
		if len(got) != 5 || !slices.EqualFunc(got, want, func(a, b diagnosis) bool { return a.Bulk == b.Bulk && a.Rhat == b.Rhat }) {
			t.Errorf("%s gives %v, not %v", files, got, want)
		}
	}
}

func TestDiagnoseEndsWithItsWorstVariablesAndOneSentence(t *testing.T) {
	t.Chdir(t.TempDir())
	random, text := rand.New(rand.NewPCG(3, 4)), "a,b,c,drifts,e,f,g\n"
	for draw := range 500 {
		for v := range 7 {
			value := random.NormFloat64()
			if v == 3 {
				value += float64(draw) / 100
			}
			text += fmt.Sprintf("%.4f%c", value, ",,,,,,\n"[v])
		}
	}
	_, out, messages := gradlab("diagnose " + write(t, "draws.csv", text))
	_, end, _ := strings.Cut(messages, "The worst 5 of 7 variables:\n")
	lines := strings.Split(strings.TrimSpace(end), "\n")
	if strings.Count(out, "\n") != 8 || len(lines) != 8 || strings.Fields(lines[1])[0] != "drifts" || lines[7] != "The chain has not converged." {
		t.Errorf("it printed\n%s\nand said\n%s", out, messages)
	}
}
