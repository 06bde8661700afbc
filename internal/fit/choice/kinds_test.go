package choice_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/fit"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

var seeds = flag.Int("seeds", 12, "tables of each kind to simulate")

// kind simulates tables with a known truth.
type kind struct {
	name, header string
	rows         int
	// row returns the inputs, the expected response and the response. Its place among the rows goes from 0 to 1, and
	// that of a new row up to 1 + ahead.
	row   func(r *rand.Rand, place float64) (inputs []float64, truth, y float64)
	ahead float64
	// spoil changes the lines that the default is given, and tidy the inputs of the fit that is told the structure.
	spoil       func(lines []string) []string
	tidy        func(inputs []float64)
	given, told intake.Recipe
}

func uniform(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

func normals(r *rand.Rand, count int) (values []float64) {
	for range count {
		values = append(values, r.NormFloat64())
	}
	return values
}

func count(r *rand.Rand, mean float64) float64 {
	return distuv.Poisson{Lambda: mean + 1e-12, Src: r}.Rand()
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

func told(likelihood, kernel string, inputs ...string) intake.Recipe {
	return intake.Recipe{Likelihood: likelihood, Inputs: inputs, Model: datasets.Constraints{Kernel: kernel}}
}

func wave(r *rand.Rand, noise func() float64) ([]float64, float64, float64) {
	x := uniform(r, 0, 10)
	return []float64{x}, math.Sin(x), math.Sin(x) + noise()
}

var kinds = []kind{
	{
		name: "duplicates", header: "a,b,c,d,y", rows: 100, told: told("gaussian", "linear", "a", "b"),
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			x := normals(r, 4)
			return x, x[0] - 0.5*x[1], x[0] - 0.5*x[1] + r.NormFloat64()
		},
		spoil: func(lines []string) []string { return append(lines, lines[:len(lines)/20]...) },
	},
	{
		name: "irrelevant", header: "x1,x2,x3,x4,x5,x6,x7,x8,y", rows: 150, told: told("gaussian", "se", "x1"),
		row: func(r *rand.Rand, _ float64) (x []float64, truth, y float64) {
			for range 8 {
				x = append(x, r.Float64())
			}
			return x, math.Sin(12 * x[0]), math.Sin(12*x[0]) + 0.1*r.NormFloat64()
		},
	},
	{
		name: "id-column", header: "patient_id,x,y", rows: 80, told: told("gaussian", "se", "x"),
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			x := uniform(r, 0, 10)
			return []float64{float64(r.IntN(90000)), x}, math.Sin(2 * x), math.Sin(2*x) + 0.1*r.NormFloat64()
		},
	},
	{
		name: "strip", header: "east_km,north_km,y", rows: 150,
		told: intake.Recipe{Likelihood: "gaussian", RawInputs: true, Model: datasets.Constraints{Kernel: "se", Learnt: true}},
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			east, north := uniform(r, 0, 100), uniform(r, 0, 4)
			truth := math.Sin(east/3) * math.Cos(north/3)
			return []float64{east, north}, truth, truth + 0.1*r.NormFloat64()
		},
	},
	{
		name: "dateline", header: "longitude,latitude,y", rows: 120,
		told: intake.Recipe{Likelihood: "gaussian", RawInputs: true, Model: datasets.Constraints{Kernel: "se", Learnt: true}},
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			east, north := uniform(r, 165, 195), uniform(r, -25, -10)
			truth := math.Sin(east/4) + math.Cos(north/4)
			return []float64{math.Mod(east+180, 360) - 180, north}, truth, truth + 0.1*r.NormFloat64()
		},
		tidy: func(x []float64) { x[0] = math.Mod(x[0]+360, 360) - 180 },
	},
	{
		name: "outlier", header: "x,y", rows: 100, told: told("gaussian", "se"),
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			return wave(r, func() float64 { return 0.1 * r.NormFloat64() })
		},
		spoil: func(lines []string) []string { return append(lines, "4.04,-999") },
	},
	{
		name: "trend", header: "month,y", rows: 60, ahead: 0.4,
		told: intake.Recipe{Likelihood: "gaussian", Model: datasets.Constraints{Kernel: "linear+periodic", Period: 12}},
		row: func(r *rand.Rand, place float64) ([]float64, float64, float64) {
			truth := 120*place + 6*math.Sin(2*math.Pi*5*place)
			return []float64{60 * place}, truth, truth + 2*r.NormFloat64()
		},
	},
	{
		name: "imbalance", header: "a,b,c,y", rows: 400, told: told("logistic", "linear", "a", "b"),
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			x := normals(r, 3)
			chance := logistic(-4.5 + 1.2*x[0] + 0.6*x[1])
			return x, chance, distuv.Bernoulli{P: chance, Src: r}.Rand()
		},
	},
	{
		name: "intervals", header: "x,y", rows: 200, told: told("student", "se"),
		row: func(r *rand.Rand, _ float64) ([]float64, float64, float64) {
			return wave(r, distuv.StudentsT{Sigma: 0.6, Nu: 3, Src: r}.Rand)
		},
	},
	{
		name: "overdispersed", header: "x,y", rows: 200, told: told("negative-binomial", "se"),
		row: func(r *rand.Rand, place float64) ([]float64, float64, float64) {
			mean := math.Exp(2.5 + math.Sin(place/0.15))
			return []float64{10 * place}, mean, count(r, mean*r.ExpFloat64())
		},
	},
	{
		name: "zero-heavy", header: "x,y", rows: 200, told: told("negative-binomial", "se"),
		row: func(r *rand.Rand, place float64) ([]float64, float64, float64) {
			mean := math.Exp(2.5 + 0.5*math.Sin(place/0.15))
			return []float64{10 * place}, 0.4 * mean, count(r, mean*distuv.Bernoulli{P: 0.4, Src: r}.Rand())
		},
	},
	{
		name: "binomial", header: "dose,trials,y", rows: 30, given: intake.Recipe{Trials: "trials"},
		told: intake.Recipe{Trials: "trials", Model: datasets.Constraints{Kernel: "linear"}},
		row: func(r *rand.Rand, place float64) ([]float64, float64, float64) {
			trials, chance := float64(5+r.IntN(35)), logistic(10*place-4)
			return []float64{10 * place, trials}, chance, distuv.Binomial{N: trials, P: chance, Src: r}.Rand()
		},
	},
	{
		name: "ratings", header: "x,y", rows: 120, told: told("gaussian", "se"),
		row: func(r *rand.Rand, place float64) ([]float64, float64, float64) {
			liking, truth := distuv.Normal{Mu: 0.5 + 6*place, Sigma: 0.8, Src: r}, 1.0
			for _, cut := range []float64{1.5, 2.5, 3.5, 4.5} {
				truth += liking.Survival(cut)
			}
			return []float64{10 * place}, truth, min(max(math.Round(liking.Rand()), 1), 5)
		},
	},
	{
		name: "epidemic", header: "day,y", rows: 90, told: told("poisson", "se"),
		row: func(r *rand.Rand, place float64) ([]float64, float64, float64) {
			mean := 200000 * math.Exp(-(30*place-20)*(30*place-20)/32)
			return []float64{30 * place}, mean, count(r, mean)
		},
	},
}

func line(values ...float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
}

func read(t testing.TB, lines ...string) *table.Table {
	return testkit.Must(table.Read(strings.NewReader(strings.Join(lines, "\n")), table.Options{}))(t)
}

func build(t testing.TB, recipe intake.Recipe, lines ...string) *datasets.Dataset {
	t.Helper()
	data, _, err := fit.Build(read(t, lines...), "simulated.csv", recipe)
	return testkit.Must(data, err)(t)
}

// expected predicts the response at new rows from the posterior's mode. Classes count by their labels, from 1.
func expected(t testing.TB, data *datasets.Dataset, lines ...string) (responses []float64) {
	p := testkit.Must(plan.Check(plan.Spec{Samplers: []plan.SamplerSpec{{Name: "mgrad"}}}, data))(t).Problem
	fitter := evidence.NewFitter(len(data.Y), max(1, p.Observations.Classes), nil)
	rows, _, err := intake.ReadNewRows(turn.Budget{}, []byte(strings.Join(lines, "\n")), data, nil, table.Options{})
	fit, points := fitter.At(p, nil), data.Scale(testkit.Must(rows, err)(t).Raw)
	for i := range points.Rows {
		var fields [][]float64
		for _, moments := range fitter.Predict(fit, points.Row(i)) {
			fields = append(fields, []float64{moments.Mean})
		}
		p.Family.Expect(p.Observations, fields)
		responses = append(responses, 0)
		for class, field := range fields {
			responses[i] += float64(class+1) * field[0]
		}
	}
	return responses
}

// errors returns those of the default and of the fit that is told the structure, on one table.
func (k kind) errors(t *testing.T, seed int) (byDefault, ifTold float64) {
	r, rows := rand.New(rand.NewPCG(uint64(seed), 17)), k.rows*(3+seed%4)/4
	var plain, tidied [2][]string
	var truths []float64
	for i := range rows + 100 {
		part, place := 0, float64(i)/float64(rows-1)
		if i >= rows {
			part, place = 1, r.Float64()
			if k.ahead > 0 {
				place = 1 + k.ahead*place
			}
		}
		inputs, truth, y := k.row(r, place)
		if plain[part] = append(plain[part], line(append(inputs, y)...)); k.tidy != nil {
			k.tidy(inputs)
		}
		if tidied[part] = append(tidied[part], line(append(inputs, y)...)); part == 1 {
			truths = append(truths, truth)
		}
	}
	if k.spoil != nil {
		plain[0] = k.spoil(plain[0])
	}
	miss := func(recipe intake.Recipe, lines [2][]string) (squares float64) {
		data := build(t, recipe, append([]string{k.header}, lines[0]...)...)
		for i, predicted := range expected(t, data, append([]string{k.header}, lines[1]...)...) {
			squares += (predicted - truths[i]) * (predicted - truths[i])
		}
		t.Logf("seed %d: %.3g  %s", seed, math.Sqrt(squares/100), plan.Describe(data, plan.Spec{}))
		return math.Sqrt(squares / 100)
	}
	return miss(k.given, plain), miss(k.told, tidied)
}

func TestTheDefaultIsNearlyAsGoodAsAFitThatIsToldTheStructure(t *testing.T) {
	testkit.Long(t)
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, k.name, "duplicates", "id-column")
			t.Parallel()
			var byDefault, ifTold float64
			for seed := range *seeds {
				own, other := k.errors(t, seed)
				byDefault, ifTold = byDefault+own, ifTold+other
			}
			t.Logf("%s: the ratio of the mean errors is %.2f", k.name, byDefault/ifTold)
			if !(byDefault < 1.5*ifTold) {
				t.Error("that is 1.5 or more")
			}
		})
	}
}
