package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/analysis"
	"gradlab/internal/testkit"
)

const (
	probitScript = "def log_likelihood(x, y):\n    return log_ndtr((2 * y - 1) * x)\n\ndef expected(x):\n    return exp(log_ndtr(x))\n"
	// Its parameter has the name of a spec's field.
	gaussianScript = `
def log_likelihood(x, y, variance=1.0):
    return -(y - x) ** 2 / (2 * variance) - log(variance) / 2
def expected(x):
    return x
def draw(x, variance):
    return x + sqrt(variance) * normal(1)
`
	censoredScript = `
def log_likelihood(x, y, seen, sigma=1.0):
    z = (y - x) / sigma
    return -z * z / 2 - log(sigma) if seen else log_ndtr(-z)
def expected(x):
    return x
def draw(x, sigma=1.0):
    return x + sigma * normal(1)
`
	poissonScript = "def log_likelihood(x, y, hours):\n    return y * x - hours * exp(x)\n\ndef expected(x, hours):\n    return hours * exp(x)\n"
)

func TestScriptsGiveTheBuiltInPosteriors(t *testing.T) {
	t.Chdir(t.TempDir())
	table := simulated(t, "rows.csv", "t,hours,count,level,answer", 30, func(i int, r *rand.Rand) []any {
		x, hours := math.Sin(float64(i)/4), float64(1+i%3)
		return []any{i, hours, distuv.Poisson{Lambda: hours * math.Exp(x), Src: r}.Rand(), x + r.NormFloat64(), []string{"no", "yes"}[r.IntN(2)]}
	})
	const run = "run --json --samplers split-hmc --burn-in 200 --draws 2000 --inputs t --lengthscale 0.7 --variance 1.5 --prior-mean 0.3 --data "
	for _, c := range []struct{ response, builtIn, source, flags string }{
		{"answer", "logistic", "def log_likelihood(x, y):\n    return y * x - logaddexp(0, x)\n\ndef expected(x):\n    return expit(x)\n", ""},
		{"count", "poisson --exposure hours", poissonScript, ""},
		{"level", "gaussian --noise 0.8", gaussianScript, " --parameter variance=0.8"},
	} {
		line := run + table + " --response " + c.response + " --likelihood "
		want := asJSON[analysis.Result](t, line+c.builtIn+" --seed 2 --posterior want.csv").Samplers[0]
		got := asJSON[analysis.Result](t, line+write(t, "own.py", c.source)+c.flags+" --posterior got.csv").Samplers[0]
		wantFile, gotFile := sheetOf(t, "want.csv"), sheetOf(t, "got.csv")
		if counts := wantFile["expected_count"]; counts != nil {
			wantFile["response_mean"] = counts
		}
		for i := range want.Mean {
			tolerance := 5 * math.Hypot(float64(want.MCSE[i]), float64(got.MCSE[i]))
			// On the response's scale an error grows with the interval's width.
			stretch := max(1, (gotFile["response_upper"][i]-gotFile["response_lower"][i])/(gotFile["latent_upper"][i]-gotFile["latent_lower"][i]))
			if !testkit.Near(got.Mean[i], want.Mean[i], tolerance) || !testkit.Near(got.SD[i], want.SD[i], 2*tolerance) ||
				!testkit.Near(gotFile["response_mean"][i], wantFile["response_mean"][i], stretch*tolerance) {
				t.Errorf("%s: x[%d] is %v ± %v and predicts %v; want %v ± %v and %v, within %v", c.builtIn, i+1,
					got.Mean[i], got.SD[i], gotFile["response_mean"][i], want.Mean[i], want.SD[i], wantFile["response_mean"][i], tolerance)
			}
		}
	}
}

func TestProbitAgreesWithQuadrature(t *testing.T) {
	t.Chdir(t.TempDir())
	const variance, mean = 2, 0.5
	rho, grid := math.Exp(-0.5), floats.Span(make([]float64, 201), -10, 10)
	var values [2][]float64
	var weights []float64
	for _, a := range grid {
		for _, b := range grid {
			prior := math.Exp(-(a*a - 2*rho*a*b + b*b) / (2 * variance * (1 - rho*rho)))
			weights = append(weights, 1e9*prior*distuv.UnitNormal.CDF(a+mean)*distuv.UnitNormal.CDF(-b-mean))
			values[0], values[1] = append(values[0], a+mean), append(values[1], b+mean)
		}
	}
	line := "run --json --raw-inputs --lengthscale 1 --variance 2 --prior-mean 0.5 --burn-in 500 --data " + file(t, "two.csv", "t,y 0,1 1,0") +
		" --likelihood " + write(t, "probit.py", probitScript) + testkit.Size(" --draws 4000 --samplers mgrad,split-hmc,ellipt", " --draws 40000 --samplers "+fixedTheta())
	for _, s := range asJSON[analysis.Result](t, line).Samplers {
		for i, x := range values {
			mean, variance := stat.PopMeanVariance(x, weights)
			expectMoments(t, s, i, mean, variance)
		}
	}
}

// The response is far from 0 and on a large scale, and the script's default for sigma is not.
func TestACensoredTableRecoversItsTruthAndItsNoise(t *testing.T) {
	t.Chdir(t.TempDir())
	const rows, sigma, limit = 160, 300.0, 50_500
	truth := func(i int) float64 { return 50_000 + 1000*math.Sin(float64(i)/20) }
	table := simulated(t, "cut.csv", "t,y,seen", rows, func(i int, r *rand.Rand) []any {
		y := truth(i) + sigma*r.NormFloat64()
		return []any{i, min(y, limit), y < limit}
	})
	a := answersOf(t, table, "", "--burn-in 200 --draws 500 --likelihood "+write(t, "censored.py", censoredScript))
	testkit.ExpectText(t, "the notes", a.said, `The script reads "seen", which is not an input`, "sigma was fitted", "the fit is not checked")
	// Three standard errors of an sd from the hundred rows that were seen.
	if got := a.Spec.Model.Parameters["sigma"]; !testkit.Near(got, sigma, 3*sigma/math.Sqrt(200)) {
		t.Errorf("sigma is %v, want %v", got, sigma)
	}
	for i, mean := range a.posterior["response_mean"] {
		if sd := a.posterior["latent_sd"][i]; !testkit.Near(mean, truth(i), 3.5*sd) || !(sd < sigma) {
			t.Errorf("row %d is %v ± %v, want %v", i, mean, sd, truth(i))
		}
	}
}

func TestAScriptsParameterIsFittedAndLearntAsTheBuiltInOneIs(t *testing.T) {
	testkit.Long(t)
	t.Chdir(t.TempDir())
	table := simulated(t, "small.csv", "t,y", 60, func(i int, r *rand.Rand) []any {
		return []any{i, -7 + 0.01*math.Sin(float64(i)/6) + 0.003*r.NormFloat64()}
	})
	own := " --burn-in 300 --draws 500 --holdout 0.2 --likelihood " + write(t, "own.py", gaussianScript)
	want, got := answersOf(t, table, "", "--draws 10 --burn-in 0 --holdout 0.2 --likelihood gaussian"), answersOf(t, table, "", own)
	// The two differ in their priors, by much less than the standard error.
	noise, standardError := want.Spec.Model.Parameters["noise"], math.Sqrt(2.0/48)
	if fitted := got.Spec.Model.Parameters["variance"]; !testkit.Near(math.Log(fitted/noise), 0.0, standardError) || got.Spec.Model.Kernel != want.Spec.Model.Kernel {
		t.Errorf("the script has %v and the kernel %s; want %v and %s", fitted, got.Spec.Model.Kernel, noise, want.Spec.Model.Kernel)
	}
	testkit.ExpectText(t, "the notes", got.said, "No fault was found")

	learnt := answersOf(t, table, "", "--samplers site-joint"+own)
	theta := learnt.Samplers[0].Theta
	if last := theta[len(theta)-1]; last.Name != "log_likelihood_variance" || !(float64(last.Lower) < noise && noise < float64(last.Upper) && last.Upper < 4*last.Lower) {
		t.Errorf("it learns %+v, want about %v", last, noise)
	}
	if share := learnt.posterior.shareWithin("predictive", learnt.posterior["observed"]); !(share > 0.85) || !learnt.Holdout.Coverage.Defined() {
		t.Errorf("the intervals hold %v of the rows, and %v of those held out", share, learnt.Holdout.Coverage)
	}
}

func TestAScriptsColumnsFollowTheirRows(t *testing.T) {
	t.Chdir(t.TempDir())
	hours := func(row float64) float64 { return 1 + row }
	table := simulated(t, "counts.csv", "t,Hours,count", 40, func(i int, _ *rand.Rand) []any {
		cells := []any{i % 7, hours(float64(i + 2)), 100 * hours(float64(i+2))}
		if i == 3 || i == 20 {
			cells[1] = "NA"
		}
		if i%10 == 0 {
			cells[2] = "NA"
		}
		return cells
	})
	const flags = " --samplers mgrad --burn-in 100 --draws 100 --lengthscale 1 --variance 0.01 --holdout 0.25 --likelihood own.py"
	write(t, "own.py", poissonScript)
	_, said := succeed(t, "run --data "+table+flags+" --posterior fit.csv")
	testkit.ExpectText(t, "the notes", said, `1 row (row 5) has a gap in "Hours", which the script reads`, "no draw(x)")
	s := sheetOf(t, "fit.csv")
	if len(s["row"]) != 39 {
		t.Errorf("it has %d rows, want all but one", len(s["row"]))
	}
	for k, row := range s["row"] {
		rate := s["response_mean"][k] / hours(row)
		if isGap := row == 22; isGap != math.IsNaN(rate) || (!isGap && !testkit.Near(rate, 100.0, 3)) || !math.IsNaN(s["predictive_upper"][k]) {
			t.Errorf("row %v has the rate %v, and an interval up to %v", row, rate, s["predictive_upper"][k])
		}
	}
	a := answersOf(t, table, file(t, "new.csv", "hours,t 1000,2"), flags)
	if got := a.predicted["response_mean"][0]; !testkit.Near(got, 1e5, 3e3) || a.Holdout.Coverage.Defined() {
		t.Errorf("1,000 hours give %v, and the coverage is %v", got, a.Holdout.Coverage)
	}
	expectRefusal(t, "run --data "+table+flags+" --predictions out.csv --predict "+file(t, "lacking.csv", "t 2"), `no column is named "hours"`)
}

func TestAScriptReadsAColumnWhoseNameItCannotSpell(t *testing.T) {
	t.Chdir(t.TempDir())
	table := simulated(t, "counts.csv", "t,Hours (open),count", 30, func(i int, _ *rand.Rand) []any { return []any{i % 7, 1 + i, 100 * (1 + i)} })
	flags := " --samplers mgrad --burn-in 100 --draws 100 --lengthscale 1 --variance 0.0001 --likelihood " +
		write(t, "own.py", strings.ReplaceAll(poissonScript, "hours", "hours_open"))
	if got := answersOf(t, table, write(t, "new.csv", "Hours (open),t\n1000,2\n"), flags).predicted["response_mean"][0]; !testkit.Near(got, 1e5, 3e3) {
		t.Errorf("1,000 hours give %v", got)
	}
	// As an input, it moves for the script too.
	table = simulated(t, "counts.csv", "Hours.open,count", 30, func(i int, _ *rand.Rand) []any { return []any{1 + i, 100 * (1 + i)} })
	succeed(t, "run --data "+table+flags+" --inputs Hours.open --effects effects.csv")
	effects := sheetOf(t, "effects.csv")
	for k, hours := range effects["value"] {
		if got := effects["response_mean"][k]; !testkit.Near(got/hours, 100.0, 3) {
			t.Fatalf("%v hours give %v", hours, got)
		}
	}
}

func TestAnExpectedThatFailsAtSomeDrawsFailsTheCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	const source = "def log_likelihood(x, y):\n    return -(y - x) ** 2\ndef expected(x):\n    return sqrt(x - 3)\n"
	line := "run --samplers mgrad --burn-in 100 --draws 100 --kernel linear --likelihood " + write(t, "own.py", source) +
		" --data " + simulated(t, "rows.csv", "t,y", 20, func(i int, _ *rand.Rand) []any { return []any{i, i} })
	for _, output := range []string{"", " --effects effects.csv", " --posterior posterior.csv", " --report report.html"} {
		if code, _, said := gradlab(line + output); code != 1 || !strings.Contains(said, "line 3: expected gives NaN") {
			t.Errorf("%q exits with %d, and says %s", output, code, said)
		}
	}
	testkit.ExpectText(t, "the report", string(testkit.Must(os.ReadFile("report.html"))(t)), "expected gives NaN")
}

func TestWithoutExpectedOnlyTheLatentScaleIsGiven(t *testing.T) {
	t.Chdir(t.TempDir())
	source := "def log_likelihood(x, y):\n    return log_ndtr(y * x)\n"
	table := simulated(t, "signs.csv", "t,y", 20, func(i int, _ *rand.Rand) []any { return []any{i, i/10*2 - 1} })
	a := answersOf(t, table, "", "--samplers mgrad --burn-in 100 --draws 100 --likelihood "+write(t, "own.py", source))
	testkit.ExpectText(t, "the notes", a.said, "as they are: from -1 to 1", "on the latent scale only")
	if p := a.posterior; p["observed"][0] != -1 || !(p["latent_mean"][0] < 0) || floats.Count(math.IsNaN, slices.Concat(p["response_mean"], p["predictive_lower"])) != 40 {
		t.Errorf("the posterior is %v", p)
	}
}

func TestAScriptThatCannotServeIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	table := " --data " + file(t, "rows.csv", "t,kind,y 1,a,0 2,b,2 3,c,-1 4,a,5")
	const plain = "def log_likelihood(x, y):\n    return -(y - x) ** 2\n"
	for k, c := range []struct{ source, flags, cause string }{
		{"def log_likelihood(x, y):\n    return z\n", table, "line 2: "},
		{"def log_likelihood(x, y):\n    return log(y + 0.5) - x * x\n", table, "row 4"},
		{plain + "def expected(x):\n    while x == x:\n        x = x * 1\n    return x\n", table, "line 4: "},
		{plain + "def expected(x):\n    return x + normal(1)\n", table, "line 3: expected is a mean"},
		{plain + "def draw(x, y):\n    return y\n", table, "line 3: draw predicts y"},
		{plain + "def draw(x):\n    return sqrt(1 - (x - 1.5) ** 2)\n", table + " --posterior p.csv", "line 3: draw gives NaN"},
		{censoredScript, table, `no column is named "seen"`},
		{censoredScript, " --dataset pima", `"seen", which pima does not have`},
		{censoredScript, " --dataset ripley", "as in seen=1.0"},
		{strings.ReplaceAll(censoredScript, "seen", "kind"), table, "takes only numbers"},
		{plain, table + " --response kind", "numbers or two labels"},
		{plain, table + " --exposure t", `does not read "t"`},
		{plain, " --dataset mnist", "a field for each class"},
		{gaussianScript, table + " --parameter sigma=1", "it has variance"},
		{gaussianScript, table + " --parameter variance=0", "model.parameters.variance: takes a number above 0"},
		{"def log_likelihood(x, y):\n    return -log1p((y - x) ** 2)\n", table + " --samplers mgrad2", "never curves upwards"},
	} {
		path := write(t, fmt.Sprint("own", k, ".py"), c.source)
		expectRefusal(t, "run --burn-in 10 --draws 50 --likelihood "+path+c.flags, c.cause)
	}
	expectRefusal(t, "run --dataset pima --likelihood script", "as its file")
	expectRefusal(t, "run --dataset pima --likelihood own0.py --report own0.py", "own0.py")
}
