package fitcheck_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit"
	"gradlab/internal/testkit"
)

var tables = flag.Int("tables", 6, "right tables of each likelihood to simulate")

func fitted(t testing.TB, text string, recipe intake.Recipe) *datasets.Dataset {
	t.Helper()
	data, _, err := fit.Build(testkit.Must(table.Read(strings.NewReader(text), table.Options{}))(t), "table.csv", recipe)
	return testkit.Must(data, err)(t)
}

func simulate(header string, rows int, seed uint64, row func(r *rand.Rand, i int) []any) string {
	text, r := header+"\n", rand.New(rand.NewPCG(seed, 26))
	for i := range rows {
		text += strings.ReplaceAll(strings.TrimSpace(fmt.Sprintln(row(r, i)...)), " ", ",") + "\n"
	}
	return text
}

func expectFault(t *testing.T, data *datasets.Dataset, kind datasets.FaultKind, phrase string) {
	t.Helper()
	check := data.Check
	if !check.Has(kind) || !strings.Contains(fmt.Sprint(check.Faults), phrase) || !strings.Contains(check.Verdict(), "cannot be trusted") {
		t.Errorf("%s: %s %v; want the fault %s, with %q", data.Likelihood, check.Verdict(), check.Faults, kind, phrase)
	}
}

func TestEachKindOfPoorFitIsToldWhy(t *testing.T) {
	for name, c := range map[string]struct {
		recipe intake.Recipe
		kind   datasets.FaultKind
		phrase string
	}{
		"tanks":           {intake.Recipe{Trials: "fish"}, datasets.WrongCoverage, "vary more than the binomial likelihood allows"},
		"skewed":          {intake.Recipe{}, datasets.Skew, "further above"},
		"fan":             {intake.Recipe{}, datasets.UnevenSpread, `where "load" is from`},
		"share":           {intake.Recipe{}, datasets.ImpossibleLimits, `73% of the intervals reach below 0 or above 1`},
		"subjects-number": {intake.Recipe{}, datasets.Dependence, `the same "subject"`},
		"subjects-text":   {intake.Recipe{}, datasets.Dependence, `the same "subject"`},
		"survival":        {intake.Recipe{Inputs: []string{"age"}}, datasets.Censoring, `"event" looks like a censoring flag`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data := fitted(t, string(testkit.Must(os.ReadFile("testdata/"+name+".csv"))(t)), c.recipe)
			if expectFault(t, data, c.kind, c.phrase); data.Likelihood == "student" {
				t.Errorf("its ordinary rows were taken for outliers: %q", data.Reasons)
			}
		})
	}
}

func TestSkewedCostsKeepTheirMeanUnlessStudentIsAskedForOrOneIsACode(t *testing.T) {
	costs := simulate("age,cost", 400, 1, func(r *rand.Rand, _ int) []any {
		age := 20 + 60*r.Float64()
		return []any{age, math.Exp(3 + age/50 + 1.2*r.NormFloat64())}
	})
	expectFault(t, fitted(t, costs, intake.Recipe{Likelihood: "student"}), datasets.WrongMean, "The predictions have a mean of")
	if data := fitted(t, costs, intake.Recipe{}); data.Likelihood != "gaussian" || data.Check.Has(datasets.WrongMean) {
		t.Errorf("it chose %s, with the faults %v", data.Likelihood, data.Check.Faults)
	}
	if data := fitted(t, costs+"50,999999\n", intake.Recipe{}); data.Likelihood != "student" {
		t.Errorf("with a code for a missing value it chose %s", data.Likelihood)
	}
}

func TestAKernelThatCannotFollowTheRowsIsFound(t *testing.T) {
	linear := intake.Recipe{Model: datasets.Constraints{Kernel: "linear"}}
	for response, y := range map[string]func(r *rand.Rand, bend float64) any{
		"measurements": func(r *rand.Rand, bend float64) any { return bend + r.NormFloat64() },
		"two classes":  func(r *rand.Rand, bend float64) any { return bend+r.NormFloat64() > 0 },
		"many classes": func(r *rand.Rand, bend float64) any {
			return fmt.Sprint("c", min(max(math.Round(bend+r.NormFloat64()/2), -1), 1)+1)
		},
	} {
		t.Run(response, func(t *testing.T) {
			text := simulate("x,y", 300, 2, func(r *rand.Rand, _ int) []any {
				x := r.Float64()
				return []any{x, y(r, 2*math.Sin(4*math.Pi*x))}
			})
			expectFault(t, fitted(t, text, linear), datasets.WrongMean, `where "x" is from`)
		})
	}
}

func TestAFlagIsFoundByItsRowsAndAnExposureByItsProportion(t *testing.T) {
	times := simulate("x,b,y", 200, 3, func(r *rand.Rand, _ int) []any {
		time := 100 * r.ExpFloat64()
		return []any{r.Float64(), time < 150, min(time, 150)}
	})
	expectFault(t, fitted(t, times, intake.Recipe{}), datasets.Censoring, `"b" looks like a censoring flag`)

	counts := simulate("x,size,y", 80, 4, func(r *rand.Rand, _ int) []any {
		x, size := r.Float64(), math.Exp(1+r.NormFloat64())
		return []any{x, size, distuv.Poisson{Lambda: size * math.Exp(x), Src: r}.Rand()}
	})
	const note = `"size" looks like an exposure`
	if reasons := fmt.Sprint(fitted(t, counts, intake.Recipe{}).Reasons); !strings.Contains(reasons, note) {
		t.Error(reasons)
	}
	if reasons := fmt.Sprint(fitted(t, counts, intake.Recipe{Exposure: "size"}).Reasons); strings.Contains(reasons, "looks like") {
		t.Error(reasons)
	}
}

// smoothField is a draw of a Gaussian process in two inputs, by random cosines.
func smoothField(r *rand.Rand, lengthscale float64) func(a, b float64) float64 {
	const count = 50
	var waves [count][3]float64
	for k := range waves {
		waves[k] = [3]float64{r.NormFloat64() / lengthscale, r.NormFloat64() / (3 * lengthscale), 2 * math.Pi * r.Float64()}
	}
	return func(a, b float64) (sum float64) {
		for _, w := range waves {
			sum += math.Sqrt(2.0/count) * math.Cos(w[0]*a+w[1]*b+w[2])
		}
		return sum
	}
}

func TestTablesFromTheModelItselfAreRarelyWarned(t *testing.T) {
	testkit.Long(t)
	chance := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	likelihoods := []struct {
		name string
		draw func(r *rand.Rand, x float64) any
	}{
		{"gaussian", func(r *rand.Rand, x float64) any { return 2 + x + 0.4*r.NormFloat64() }},
		{"student", func(r *rand.Rand, x float64) any { return x + distuv.StudentsT{Sigma: 0.3, Nu: 3, Src: r}.Rand() }},
		{"poisson", func(r *rand.Rand, x float64) any { return distuv.Poisson{Lambda: math.Exp(1 + x), Src: r}.Rand() }},
		{"negative-binomial", func(r *rand.Rand, x float64) any {
			return distuv.Poisson{Lambda: math.Exp(2+x) * distuv.Gamma{Alpha: 2, Beta: 2, Src: r}.Rand(), Src: r}.Rand()
		}},
		{"binomial", func(r *rand.Rand, x float64) any { return distuv.Binomial{N: 20, P: chance(x), Src: r}.Rand() }},
		{"logistic", func(r *rand.Rand, x float64) any { return r.Float64() < chance(2*x) }},
		{"softmax", func(r *rand.Rand, x float64) any {
			return fmt.Sprint("c", distuv.NewCategorical([]float64{1, math.Exp(x), math.Exp(-x)}, r).Rand())
		}},
	}
	warned, all := 0, 0
	for k, l := range likelihoods {
		for seed := range *tables {
			source := rand.New(rand.NewPCG(uint64(seed), uint64(k)))
			field, recipe := smoothField(source, 0.1+0.3*source.Float64()), intake.Recipe{Inputs: []string{"a", "b", "batch", "site"}}
			if l.name == "binomial" {
				recipe.Trials = "n"
			}
			data := fitted(t, simulate("a,b,batch,site,subject,n,y", 30+source.IntN(testkit.Size(120, 400)), source.Uint64(), func(r *rand.Rand, i int) []any {
				a, b := r.Float64(), r.Float64()
				return []any{a, b, r.IntN(12), string(rune('A' + r.IntN(3))), fmt.Sprint("s", i/4), 20, l.draw(r, field(a, b))}
			}), recipe)
			if all++; len(data.Check.Faults) > 0 || strings.Contains(fmt.Sprint(data.Reasons), "looks like") {
				warned++
				t.Logf("%s, %d rows, read as %s: %v", l.name, len(data.Y), data.Likelihood, data.Check.Faults)
			}
		}
	}
	t.Logf("%d of %d tables were warned", warned, all)
	if unlikely := (distuv.Binomial{N: float64(all), P: 0.05}).Survival(float64(warned-1)) < 0.05; unlikely {
		t.Error("that is more than 1 in 20")
	}
}
