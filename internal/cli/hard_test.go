package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/testkit"
)

func fixedTheta() string {
	return strings.ReplaceAll(joinNames(slices.DeleteFunc(slices.Clone(sampler.All), func(d sampler.Definition) bool { return d.MovesTheta }), func(d sampler.Definition) string { return d.Name }), " ", "")
}

// expectMoments allows five Monte Carlo errors. An sd's is taken as twice the mean's, as squares may mix more slowly.
func expectMoments(t *testing.T, s judge.SamplerResult, i int, mean, variance float64) {
	t.Helper()
	tolerance := 5 * float64(s.MCSE[i])
	if !testkit.Near(s.Mean[i], mean, tolerance) || !testkit.Near(s.SD[i], math.Sqrt(variance), 2*tolerance) || !(tolerance < math.Sqrt(variance)/4) {
		t.Errorf("%s: x[%d] is %v ± %v, want %v ± %v within %v; %q", s.Label, i+1, s.Mean[i], s.SD[i], mean, math.Sqrt(variance), tolerance, s.Notes)
	}
}

func TestOneRowWithAPriorMean(t *testing.T) {
	t.Chdir(t.TempDir())
	line := "run --data " + file(t, "one.csv", "x,y 3,0") + " --response y --noise 1 --prior-mean 5 --variance 1 --draws 20000 --samplers " + fixedTheta()
	for _, s := range asJSON[analysis.Result](t, line).Samplers {
		expectMoments(t, s, 0, 2.5, 0.5)
	}
}

func TestSingularPriorsGiveTheClosedForm(t *testing.T) {
	testkit.Long(t)
	t.Chdir(t.TempDir())
	for _, kernel := range model.Kernels {
		if !kernel.Isotropic() {
			continue // TestASumGivesTheClosedForm has those
		}
		for name, input := range map[string]func(i int) float64{
			"repeated": func(i int) float64 { return float64(i % 4) },
			"crowded":  func(i int) float64 { return float64(i) / 2000 },
			"constant": func(int) float64 { return 7 },
		} {
			n := 24
			if name == "crowded" && kernel.Name == "se" {
				n = testkit.Size(500, 2000)
			}
			rows, s, y := "s,y", make([]float64, n), make([]float64, n)
			for i := range n {
				s[i], y[i] = input(i), math.Sin(float64(i))+input(i)
				rows += fmt.Sprintf(" %v,%v", s[i], y[i])
			}
			result := asJSON[analysis.Result](t, "run --samplers mgrad --raw-inputs --lengthscale 1 --variance 2 --noise 0.5 --prior-mean 1 --kernel "+kernel.Name+" --data "+file(t, "rows.csv", rows))
			step := 1 + n/30
			mean, variance := testkit.ExactRegression(t, model.Problem{
				Inputs: testkit.Line(s...), Covariance: model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 1, Variance: 2}),
				Observations: model.Observations{Y: y, Parameters: map[string]float64{"noise": 0.5}, Mean: 1},
			}, step)
			got := result.Samplers[0]
			for k := range mean {
				expectMoments(t, got, k*step, mean[k], variance[k])
			}
			if name != "crowded" && !testkit.Near(got.Mean[0], got.Mean[4], 1e-7) {
				t.Errorf("%s, %s: equal rows have means %v and %v", kernel.Name, name, got.Mean[0], got.Mean[4])
			}
		}
	}
}

// Each case's inputs are equal or far apart, so that its first latent value is a problem of one dimension.
func TestDegenerateResponsesMatchQuadrature(t *testing.T) {
	t.Chdir(t.TempDir())
	logSigmoid := func(x float64) float64 { return -math.Log1p(math.Exp(-x)) }
	for _, c := range []struct {
		rows, flags string
		f           func(x float64) float64
	}{
		{"s,y 0,1 0,1 0,1", "--likelihood logistic", func(x float64) float64 { return 3 * logSigmoid(x) }},
		{"s,y 0,no 0,no 99,yes 99,yes", "", func(x float64) float64 { return 2 * logSigmoid(-x) }},
		{"s,y 0,0 0,0 0,0", "--likelihood poisson", func(x float64) float64 { return -3 * math.Exp(x) }},
		{"s,y 0,1000000", "--likelihood poisson", func(x float64) float64 { return 1e6*(x-math.Log(1e6)+1) - math.Exp(x) }},
		{"s,t,y 0,40,3", "--exposure t", func(x float64) float64 { return 3*x - 40*math.Exp(x) }},
		{"s,y 0,3", "--noise 1e-8", func(x float64) float64 { return -(x - 3) * (x - 3) / 2e-8 }},
	} {
		var grid, weights []float64
		for x := -15.0; x < 15; x += 4e-5 {
			grid, weights = append(grid, x), append(weights, math.Exp(c.f(x)-x*x/8))
		}
		mean, variance := stat.PopMeanVariance(grid, weights)
		line := "run --samplers mgrad,agrad-z,pcn,ellipt --draws 20000 --raw-inputs --lengthscale 1 --variance 4 --prior-mean 0 --data " + file(t, "rows.csv", c.rows) + " " + c.flags
		for _, s := range asJSON[analysis.Result](t, line).Samplers {
			t.Run(c.rows+"/"+s.Label, func(t *testing.T) { expectMoments(t, s, 0, mean, variance) })
		}
	}
}

func TestAFlatLikelihoodGivesThePriorAndSaysTheTargetWasMissed(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, s := range asJSON[analysis.Result](t, "run --samplers mgrad,pcn,ellipt --noise 1e40 --variance 4 --prior-mean 1 --data "+file(t, "rows.csv", "s,y 0,3 1,4")).Samplers {
		expectMoments(t, s, 0, 1, 4)
		if s.Delta.Defined() && !strings.Contains(fmt.Sprint(s.Notes), "missed its target") {
			t.Errorf("%s accepts %v, and notes %q", s.Label, s.Acceptance, s.Notes)
		}
	}
}

func TestMaternKernelsHaveTheirTextbookValues(t *testing.T) {
	for k, want := range []float64{math.Exp(-0.5), math.Exp(-1), 0.4833577245965077, 0.5239941088318203} {
		if got := (model.NewCovariance(model.Term{Kernel: model.Kernels[k], Lengthscale: 2, Variance: 1})).Matrix(testkit.Line(0, 2), nil).Row(0)[1]; !testkit.Near(got, want, 1e-14) {
			t.Errorf("%s at one lengthscale is %v, want %v", model.Kernels[k].Name, got, want)
		}
	}
}

func TestPredictionsMatchTheClosedForm(t *testing.T) {
	t.Chdir(t.TempDir())
	// With this prior on θ the learner stays at the fixed model's hyperparameters.
	for _, name := range []string{"mgrad", "agrad-z-joint"} {
		spec := write(t, "spec.json", `{"model": {"theta_prior": {"mean": [0, 0], "sd": [1e-3, 1e-3]}}, "draws": 20000, "samplers": [{"name": "`+name+`"}]}`)
		asJSON[analysis.Result](t, "run --spec "+spec+" --raw-inputs --lengthscale 1 --variance 1 --noise 1 --prior-mean 5 --posterior fit.csv --predictions out.csv"+
			" --data "+file(t, "rows.csv", "s,y 1, 0,0")+" --predict "+file(t, "new.csv", "other,S 9,1 9,50"))
		fit, out := testkit.Columns(t, "fit.csv"), testkit.Columns(t, "out.csv")
		for _, c := range []struct {
			got         map[string][]float64
			i, row      int
			correlation float64
		}{{fit, 0, 3, 1}, {fit, 1, 2, math.Exp(-0.5)}, {out, 0, 2, math.Exp(-0.5)}, {out, 1, 3, 0}} {
			mean, sd := 5-2.5*c.correlation, math.Sqrt(1-c.correlation*c.correlation/2)
			tolerance := 4.5 * 0.71 / math.Sqrt(map[string]float64{"mgrad": 3000, "agrad-z-joint": 200}[name])
			if g := c.got; g["row"][c.i] != float64(c.row) || !testkit.Near(g["latent_mean"][c.i], mean, tolerance) ||
				!testkit.Near(g["latent_sd"][c.i], sd, tolerance) || !testkit.Near(g["response_upper"][c.i], mean+1.96*sd, 3*tolerance) {
				t.Errorf("%s, row %d: got %v, want %v ± %v", name, c.row, g, mean, sd)
			}
		}
	}
}

func TestAUsersTextCannotRunInASpreadsheet(t *testing.T) {
	t.Chdir(t.TempDir())
	asJSON[analysis.Result](t, "run --samplers mgrad --burn-in 200 --draws 200 --posterior fit.csv --data "+file(t, "rows.csv", "=1+1,y 1,@a 2,=b 3,+c 4,"))
	lines := cellsOf(t, "fit.csv")
	if lines[0][1] != "'=1+1" || lines[1][2] != "'@a" || lines[1][3] != "'+c" || len(lines) != 1+4*3 {
		t.Errorf("got %q", lines)
	}
}
