package chains

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/diag"
	"gradlab/internal/testkit"
)

// read takes the contents of files named 1.csv, 2.csv and so on.
func read(r Reader, files ...string) (*Set, error) {
	for i, content := range files {
		if err := r.Add(fmt.Sprint(i+1, ".csv"), strings.NewReader(content)); err != nil {
			return nil, err
		}
	}
	return r.Set()
}

// setOf reads files that must be readable.
func setOf(t testing.TB, files ...string) *Set {
	t.Helper()
	return testkit.Must(read(Reader{}, files...))(t)
}

func namesOf(set *Set) string {
	var names []string
	for _, v := range set.Variables {
		names = append(names, v.Name)
	}
	return strings.Join(names, " ")
}

func TestTheSavedFilesHaveTheDiagnosticsThatRGives(t *testing.T) {
	for _, c := range []struct {
		file, names, variable string
		chains, draws         int
		rhat, bulk            float64
	}{
		{"arviz", "mu", "mu", 4, 100, 1.683, 6.86},
		{"cmdstanpy", "lp__ mu", "mu", 4, 100, 1.683, 6.86},
		{"turing", "mu lp", "mu", 4, 100, 1.683, 6.86},
		{"interleaved", "mu", "mu", 4, 100, 1.683, 6.86},
		{"header-case", "MU SIGMA", "MU", 2, 20, 1.426, 6.52},
		{"semicolons", "mu sigma", "mu", 2, 20, 1.426, 6.52},
		{"tabs", "mu sigma", "mu", 2, 20, 1.426, 6.52},
	} {
		content := testkit.Must(os.ReadFile(filepath.Join("testdata", "draws-"+c.file+".csv")))(t)
		set := setOf(t, string(content))
		if namesOf(set) != c.names {
			t.Fatalf("%s has the variables %s", c.file, namesOf(set))
		}
		chains := set.Variables[slices.Index(strings.Fields(c.names), c.variable)].Chains
		got := new(diag.Workspace).Summarise(chains)
		if len(chains) != c.chains || len(chains[0]) != c.draws || !testkit.Near(got.Rhat, c.rhat, 5e-4) || !testkit.Near(got.Bulk, c.bulk, 5e-3) {
			t.Errorf("%s has %d chains of %d draws, and %+v", c.file, len(chains), len(chains[0]), got)
		}
	}
}

func TestAFileWithoutAHeaderKeepsItsFirstDraw(t *testing.T) {
	set := setOf(t, string(testkit.Must(os.ReadFile("testdata/draws-noheader.csv"))(t)))
	if first := set.Variables[0].Chains[0]; namesOf(set) != "V1 V2 V3 V4" || len(first) != 100 || first[0] != 0.298 {
		t.Errorf("got %s, and %v", namesOf(set), first)
	}
}

const chainCount, drawCount = 3, 24

// mu tells its chain and iteration, both from 0, so that a draw in the wrong place shows.
func mu(chain, t int) float64 { return float64(1000*chain+t*t) + 0.25 }

// rows writes a pattern for each draw of the chains. In it {c} and {t} count from 0, {C} and {T} from 1, {n} counts all
// the rows, and {r} is a whole number at random.
func rows(pattern string, chains ...int) (lines []string) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range chains {
		for t := range drawCount {
			lines = append(lines, strings.NewReplacer(
				"{c}", fmt.Sprint(c), "{C}", fmt.Sprint(c+1), "{t}", fmt.Sprint(t), "{T}", fmt.Sprint(t+1), "{n}", fmt.Sprint(c*drawCount+t+1),
				"{mu}", fmt.Sprint(mu(c, t)), "{m,u}", strings.Replace(fmt.Sprint(mu(c, t)), ".", ",", 1), "{r}", fmt.Sprint(random.IntN(1e6)),
			).Replace(pattern)+"\n")
		}
	}
	return lines
}

func text(header, pattern string, chains ...int) string {
	return header + "\n" + strings.Join(rows(pattern, chains...), "")
}

func all(header, pattern string) string { return text(header, pattern, 0, 1, 2) }

func each(header, pattern string) []string {
	return []string{text(header, pattern, 0), text(header, pattern, 1), text(header, pattern, 2)}
}

func shuffled(header, pattern string) string {
	lines := rows(pattern, 0, 1, 2)
	rand.New(rand.NewPCG(3, 4)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return header + "\n" + strings.Join(lines, "")
}

// expectMu checks the variables' names, that the last holds mu's chains in any order, and that the notes have some words.
func expectMu(t *testing.T, names, noted string, files ...string) {
	t.Helper()
	set := setOf(t, files...)
	if notes := strings.Join(slices.Concat(set.Notes, set.Doubts), "\n"); namesOf(set) != names || !strings.Contains(notes, noted) {
		t.Fatalf("got the variables %s, and the notes\n%s", namesOf(set), notes)
	}
	got := set.Variables[len(set.Variables)-1].Chains
	slices.SortFunc(got, slices.Compare)
	want := make([][]float64, chainCount)
	for c := range want {
		for i := range drawCount {
			want[c] = append(want[c], mu(c, i))
		}
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v", got)
	}
}

func TestOddValuesAreReadAsProgramsPrintThem(t *testing.T) {
	got := setOf(t, "a,b\n1.5,0\n-nan,0\ninf,0\n-Inf,0\nNA,0\n,0\n#N/A,0\nTrue,0\n1E+02,0\n").Variables[0].Chains[0]
	nan := math.NaN()
	if !slices.EqualFunc(got, []float64{1.5, nan, math.Inf(1), math.Inf(-1), nan, nan, nan, 1, 100}, same) {
		t.Errorf("got %v", got)
	}
}

func TestAHeaderOfDrawsIsToldFromOneOfData(t *testing.T) {
	for header, want := range map[string]bool{"Chain,Draw,mu": true, "lp__,mu": true, ".chain,mu": true, "chain,sales": false, "draw,prize": false} {
		if LooksLikeDraws(strings.Split(header, ",")) != want {
			t.Errorf("%s: want %v", header, want)
		}
	}
}
