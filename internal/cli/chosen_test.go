package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/testkit"
)

// simulated writes a table of so many rows, from their cells.
func simulated(t *testing.T, name, header string, rows int, row func(i int, r *rand.Rand) []any) string {
	lines, r := []string{header}, rand.New(rand.NewPCG(1, uint64(rows)))
	for i := range rows {
		lines = append(lines, strings.ReplaceAll(strings.TrimSpace(fmt.Sprintln(row(i, r)...)), " ", ","))
	}
	return write(t, name, strings.Join(lines, "\n"))
}

// expectClosedForm takes a regression's C by its elements.
func expectClosedForm(t *testing.T, s judge.SamplerResult, y []float64, mean, noise float64, covariance func(i, j int) float64) {
	t.Helper()
	n := len(y)
	c, noisy := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	c.Apply(func(i, j int, _ float64) float64 { return covariance(i, j) }, c)
	noisy.Copy(c)
	for i := range n {
		noisy.Set(i, i, c.At(i, i)+noise)
	}
	var gain mat.Dense
	testkit.Must(0, gain.Solve(noisy, c))(t)
	for i := range n {
		row := mat.Col(nil, i, &gain)
		expectMoments(t, s, i, mean+floats.Dot(row, y)-mean*floats.Sum(row), noise*row[i])
	}
}

func seasonalTable(t *testing.T) string {
	return simulated(t, "months.csv", "month,y", 48, func(i int, r *rand.Rand) []any {
		return []any{i, 2*float64(i) + 8*math.Sin(float64(i)*math.Pi/6) + r.NormFloat64()}
	})
}

func TestASumGivesTheClosedForm(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "spec.json", `{"model": {"further": [{"variance": 30, "lengthscale": 0.2}, {"variance": 20, "lengthscale": 1.5}]}}`)
	a := answersOf(t, seasonalTable(t), "", "--spec spec.json --kernel se+linear+periodic --period 12 --lengthscale 0.5 --variance 3 --noise 2 --prior-mean 40")
	months := a.posterior["month"]
	centre, sd := stat.MeanStdDev(months, nil)
	expectClosedForm(t, a.Samplers[0], a.posterior["observed"], 40, 2, func(i, j int) float64 {
		u, v, gap := (months[i]-centre)/sd, (months[j]-centre)/sd, months[i]-months[j]
		return 3*math.Exp(-(u-v)*(u-v)/0.5) + 30*(1+u*v/0.04) + 20*math.Exp(-2*math.Pow(math.Sin(math.Pi*gap/12)/1.5, 2))
	})
}

func TestSettingsByHandGetThePlainModel(t *testing.T) {
	t.Chdir(t.TempDir())
	a := answersOf(t, seasonalTable(t), "", "--lengthscale 0.5 --variance 300 --noise 2")
	months, y := a.posterior["month"], a.posterior["observed"]
	expectClosedForm(t, a.Samplers[0], y, stat.Mean(y, nil), 2, func(i, j int) float64 {
		apart := months[i] - months[j]
		return 300 * math.Exp(-2*apart*apart/stat.Variance(months, nil))
	})
	for flags, want := range map[string]string{
		"imbalance.csv --variance 2":                      `"likelihood":"logistic","kernel":"se",.*"prior_mean":0}`,
		"overdispersed.csv --lengthscale 1":               `"likelihood":"poisson","kernel":"se","lengthscale":1,.*"prior_mean":2.667`,
		"ratings.csv --variance 1":                        `"likelihood":"poisson"`,
		"irrelevant.csv --samplers agrad-z-joint":         `"likelihood":"gaussian","kernel":"se","lengthscale":[^s]`,
		"irrelevant.csv --lengthscales each":              `"kernel":"se","lengthscales":\[0\.\d+(,[\d.]+){7}\]`,
		"outlier.csv --noise 0.01":                        `"likelihood":"gaussian"`,
		"outlier.csv --df 4":                              `"likelihood":"student".*"df":4,`,
		"epidemic.csv --size 9":                           `"likelihood":"negative-binomial".*"size":9,`,
		"trend.csv --period 12":                           `periodic.*"period":12,"along":"month"`,
		"trend.csv --kernel periodic+linear":              `"kernel":"periodic\+linear".*"period":12,`,
		"id-column.csv --inputs patient_id,x --kernel se": `"lengthscales":\[1e\+30,0\.`,
	} {
		result := asJSON[analysis.Result](t, "run --samplers pcn --burn-in 2 --draws 2 --data "+testkit.Root()+"/internal/fit/choice/testdata/"+flags)
		if model := testkit.Must(json.Marshal(result.Spec.Model))(t); !regexp.MustCompile(want).Match(model) {
			t.Errorf("%s gives %s", flags, model)
		}
	}
}

func TestAResultsSpecGivesItsDrawsAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"trend", "ratings", "outlier", "irrelevant", "zero-heavy"} {
		data := " --data " + testkit.Root() + "/internal/fit/choice/testdata/" + name + ".csv"
		first := asJSON[analysis.Result](t, "run --samplers mgrad --burn-in 10 --draws 10"+data)
		again := asJSON[analysis.Result](t, "run --spec "+write(t, "spec.json", string(testkit.Must(json.Marshal(first.Spec))(t)))+data)
		if !reflect.DeepEqual(first.Spec.Model, again.Spec.Model) || !slices.Equal(first.Samplers[0].Mean, again.Samplers[0].Mean) {
			t.Errorf("%s: %+v became %+v", name, first.Spec.Model, again.Spec.Model)
		}
	}
}

func TestATableGoesOnUntilItIsReliableUnlessItIsGivenDraws(t *testing.T) {
	t.Chdir(t.TempDir())
	line := "run --samplers pcn --kernel se --data " + simulated(t, "rows.csv", "x,y", 12, func(i int, r *rand.Rand) []any { return []any{i, math.Sin(float64(i)) + 0.12*r.NormFloat64()} })
	long, short, bounded := asJSON[analysis.Result](t, line), asJSON[analysis.Result](t, line+" --draws 5000"), asJSON[analysis.Result](t, line+" --draws 50 --max-draws 60")
	if s := long.Samplers[0]; !s.Reliable || s.Draws <= 5000 || *long.Spec.Draws != s.Draws || *long.Spec.Samplers[0].Draws != s.Draws || *long.Spec.MaxDraws != 200_000 {
		t.Errorf("it ended with %d draws, and the spec %+v", s.Draws, long.Spec)
	}
	if s := short.Samplers[0]; s.Reliable || s.Draws != 5000 || short.Spec.MaxDraws != nil {
		t.Errorf("given its draws, it made %d", s.Draws)
	}
	if s := bounded.Samplers[0]; s.Draws > 60 || !strings.Contains(fmt.Sprint(s.Notes), "the limit is 60") {
		t.Errorf("under a limit it made %d, and noted %q", s.Draws, s.Notes)
	}
}

func TestYourOwnCovarianceIsThePrior(t *testing.T) {
	t.Chdir(t.TempDir())
	c := [][]float64{{1, 0, 0.5}, {0, 1, 0.5}, {0.5, 0.5, 1}}
	const given = "--noise 0.5 --prior-mean 1 --covariance c.csv"
	for _, matrix := range []string{
		"1,0,.5 0,1,.5 .5,.5,1", "a,b,c 1,0,.5 0,1,.5 .5,.5,1", ",0,1,2 0,1,0,.5 1,0,1,.5 2,.5,.5,1", "0,1,2 1,0,.5 0,1,.5 .5,.5,1",
		`"","calf","sire","dam" calf,1,.5,.5 sire,.5,1,0 dam,.5,0,1`, "1;0;0,5 0;1;0,5 0,5;0,5;1",
	} {
		file(t, "c.csv", matrix)
		a := answersOf(t, file(t, "herd.csv", "animal,y sire,3.5 dam,-1 calf,2"), "", given)
		t.Run(matrix, func(t *testing.T) {
			expectClosedForm(t, a.Samplers[0], []float64{3.5, -1, 2}, 1, 0.5, func(i, j int) float64 { return c[i][j] })
		})
	}

	// The calf has no weight yet. Its parents' posterior means are 1 + 2.5/1.5 and 1 − 2/1.5.
	a := answersOf(t, file(t, "herd.csv", "animal,y sire,3.5 dam,-1 calf,"), "", given)
	if got := a.posterior["latent_mean"]; len(got) != 3 || !testkit.Near(got[2], 1+0.25/1.5, 0.04) || !testkit.Near(a.posterior["latent_sd"][2], math.Sqrt(1-0.5/1.5), 0.04) {
		t.Errorf("the calf is predicted at %v ± %v", got, a.posterior["latent_sd"])
	}
}

func TestWrongSettingsOfAModelAreRefusedWithTheReason(t *testing.T) {
	t.Chdir(t.TempDir())
	file(t, "rows.csv", "x,kind,n,y 1,a,3,2 2,b,4,5 3,a,5,1")
	for name, matrix := range map[string]string{
		"wide": "1,0,0,0 0,1,0,0 0,0,1,0", "lopsided": "1,0.5,0 0.2,1,0 0,0,1", "negative": "1,2,0 2,1,0 0,0,1", "small": "1,0 0,1",
		"gap": "1,0,0 0,,0 0,0,1", "distances": "0,1,2 1,0,1 2,1,0", "unit": "1,0,0 0,1,0 0,0,1",
	} {
		file(t, name, matrix)
	}
	for flags, want := range map[string]string{
		"--covariance wide":                                        "not square: it has 3 rows and 4 columns",
		"--covariance lopsided":                                    "not symmetric: row 1, column 2 has 0.5, and row 2, column 1 has 0.2",
		"--covariance negative":                                    "not positive semi-definite: its smallest eigenvalue is -1",
		"--covariance distances":                                   "not positive semi-definite",
		"--covariance small":                                       "it has 2 rows, and the data have 3",
		"--covariance gap":                                         "row 2",
		"--covariance unit --kernel se":                            "with your own covariance it is covariance",
		"--covariance unit --samplers site-joint":                  "no lengthscale to learn",
		"--covariance unit --predict rows.csv --predictions p.csv": "no place for new rows",
		"--kernel covariance":                                      "needs a matrix of your own",
		"--kernel se+wiggly":                                       `"wiggly" is not one of`,
		"--kernel se --period 3":                                   "only a kernel with a periodic term",
		"--kernel periodic --along kind":                           "needs an input of numbers or dates",
		"--kernel periodic --period -2":                            "model.period: takes a number above 0",
		"--likelihood binomial":                                    "needs the column that says how many",
		"--trials n":                                               `row 3, column "y": the successes are a whole number from 0 to the row's 4 trials`,
		"--trials n --likelihood poisson":                          "only the binomial likelihood takes them",
		"--likelihood poisson --df 3":                              "only a Student t likelihood takes it",
		"--likelihood student --samplers mgrad2":                   "never curves upwards",
		"--holdout 1.5":                                            "a share between 0 and 1",
		"--holdout 0.01":                                           "leaves none to check on",
		"--window box":                                             "goes with --grid",
		"--aside x,kind,n":                                         "no column is left",
	} {
		expectRefusal(t, "run --data rows.csv "+flags, want)
	}
}

func TestHeldOutRowsAreScoredBesideSimpleModels(t *testing.T) {
	t.Chdir(t.TempDir())
	data := simulated(t, "rows.csv", "x,y", 200, func(_ int, r *rand.Rand) []any {
		x := 6 * r.Float64()
		return []any{x, x + 2*math.Cos(2*x) + 0.3*r.NormFloat64()}
	})
	a := answersOf(t, data, "", "--holdout 0.25")
	h, held := a.Holdout, sheet{}
	for name, values := range a.posterior {
		held[name] = values[150:]
	}
	if a.N != 150 || h.Rows != 50 || slices.Min(held["held_out"]) != 1 || floats.Sum(a.posterior["held_out"]) != 50 {
		t.Fatalf("%d rows are fitted, and the holdout is %+v", a.N, h)
	}
	distance := func(predicted []float64) float64 {
		return floats.Distance(predicted, held["observed"], 2) / math.Sqrt(50)
	}
	intercept, slope := stat.LinearRegression(a.posterior["x"][:150], a.posterior["observed"][:150], nil, false)
	got := []float64{float64(h.Error), float64(h.Coverage), float64(h.Linear.Error), float64(h.Constant.Error)}
	want := []float64{
		distance(held["response_mean"]), held.shareWithin("predictive", held["observed"]),
		distance(held.each("x", func(x float64) float64 { return intercept + slope*x })),
		distance(slices.Repeat([]float64{stat.Mean(a.posterior["observed"][:150], nil)}, 50)),
	}
	if !floats.EqualApprox(got, want, 0.005) || !(h.LogLoss < h.Linear.LogLoss && h.Linear.LogLoss < h.Constant.LogLoss) {
		t.Errorf("the scores are %+v, want %v", h, want)
	}

	classes := simulated(t, "classes.csv", "x,y", 90, func(i int, r *rand.Rand) []any { return []any{float64(i%3) + 0.4*r.NormFloat64(), "abc"[i%3 : i%3+1]} })
	if h := answersOf(t, classes, "", "--holdout 0.3").Holdout; h.Error.Defined() || h.Coverage.Defined() || !(h.LogLoss < 0.7) || !testkit.Near(h.Constant.LogLoss, math.Log(3), 0.02) {
		t.Errorf("for classes the scores are %+v", h)
	}
}

func TestEffectsFollowTheTruthAndRankTheInputs(t *testing.T) {
	t.Chdir(t.TempDir())
	data := simulated(t, "rows.csv", "idle,bend,kind,y", 200, func(i int, r *rand.Rand) []any {
		bend := 4*r.Float64() - 2
		return []any{r.Float64(), bend, "aab"[i%3 : i%3+1], bend*bend + float64(i%3/2) + 0.1*r.NormFloat64()}
	})
	answersOf(t, data, "", "--effects effects.csv")
	effects := sheetOf(t, "effects.csv")
	curve := sheet{}
	for name, values := range effects {
		curve[name] = values[:60]
	}
	// x² on −2 to 2 has the standard deviation 1.19, and the category 0.47.
	sizes, step := slices.Compact(slices.Clone(effects["importance"])), effects["response_mean"][61]-effects["response_mean"][60]
	if !floats.EqualApprox(sizes, []float64{1.19, 0.47, 0}, 0.12) || !testkit.Near(step, 1.0, 0.1) ||
		!floats.EqualApprox(curve["response_mean"], curve.each("value", func(x float64) float64 { return x * x }), 0.06) {
		t.Errorf("the importances are %v, the category adds %v, and the curve is %.2f", sizes, step, curve["response_mean"])
	}
}

func TestRowsBeyondTheDataOrInAWideGapAreMarked(t *testing.T) {
	t.Chdir(t.TempDir())
	data := simulated(t, "rows.csv", "case_id,x,y", 40, func(i int, r *rand.Rand) []any {
		x := float64(i%20)/10 + float64(i/20)*8
		return []any{i, x, math.Sin(x) + 0.1*r.NormFloat64()}
	})
	if got := answersOf(t, data, file(t, "new.csv", "x 0 1.05 5 9.9 10 -1"), "").predicted["outside"]; !slices.Equal(got, []float64{0, 0, 1, 0, 1, 1}) {
		t.Errorf("outside is %v", got)
	}
}

func TestPointsArePredictedInTheirOwnUnits(t *testing.T) {
	t.Chdir(t.TempDir())
	// A triangle 200 by 50, whose intensity is 0.003 east: that falls to nothing at the left edge.
	data := simulated(t, "points.csv", "east,north", 2000, func(_ int, r *rand.Rand) []any {
		east := 200 * math.Cbrt(r.Float64())
		return []any{1000 + east, r.Float64() * east / 4}
	})
	a := answersOf(t, data, file(t, "new.csv", "east,north 1100,10 1180,20 1050,45 1300,10"), "--grid 12")
	got := a.predicted
	if !floats.EqualApprox(got["east_coordinate"], []float64{1100, 1180, 1050, 1300}, 1e-9) || !slices.Equal(got["outside"], []float64{0, 0, 1, 1}) ||
		!testkit.Near(got["intensity"][0], 0.3, 0.06) || !testkit.Near(got["intensity"][1], 0.54, 0.1) {
		t.Errorf("the predictions are %v", got)
	}
	if box := answersOf(t, data, "", "--grid 4 --window box").posterior; slices.Min(box["surveyed_share"]) != 1 {
		t.Errorf("in the box, the shares are %v", box["surveyed_share"])
	}
}

func TestALikelihoodsParametersAreLearntUnlessGiven(t *testing.T) {
	testkit.Long(t)
	for flags, want := range map[string]string{
		"overdispersed.csv --likelihood negative-binomial": "log_size", "overdispersed.csv --size 1": "log_variance", "intervals.csv --likelihood student": "log_df",
	} {
		s := asJSON[analysis.Result](t, "run --samplers site-joint --burn-in 400 --draws 400 --data ../fit/choice/testdata/"+flags).Samplers[0]
		truth := map[string]float64{"log_size": 0, "log_df": math.Log(3), "log_variance": 0}[want]
		if last := s.Theta[len(s.Theta)-1]; last.Name != want || !testkit.Near(last.Mean, truth, 3*float64(last.SD)) || !(last.SD < 1) {
			t.Errorf("%s: θ is %+v", flags, s.Theta)
		}
	}
}
