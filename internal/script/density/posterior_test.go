package density_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine"
	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script/density"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func familyOf(t *testing.T, body string) model.Family {
	return testkit.Must(density.Likelihood(density.Script(body)))(t)
}

// afterBurnIn returns the draws of an entry's first chain.
func afterBurnIn(e *engine.Entry) engine.Segment {
	stepper := e.NewStepper()
	tuned, _ := stepper.Advance(e.NewChain(0), e.BurnIn)
	_, segment := stepper.Advance(tuned, e.Draws)
	return segment
}

// meanOf has its Monte Carlo standard error.
func meanOf(t *testing.T, series []float64) (mean, standardError float64) {
	t.Helper()
	ess := new(diag.Workspace).Geyer(series)
	if !(ess >= 100) {
		t.Errorf("the ESS is only %.0f", ess)
	}
	mean, sd := stat.MeanStdDev(series, nil)
	return mean, sd / math.Sqrt(ess)
}

// expectMoments allows 4.5 standard errors in the means of a series and of its square.
func expectMoments(t *testing.T, name string, series, grid, weights []float64) {
	t.Helper()
	centre, variance := stat.PopMeanVariance(grid, weights)
	squares := make([]float64, len(series))
	for k, v := range series {
		squares[k] = (v - centre) * (v - centre)
	}
	for moment, want := range []float64{centre, variance} {
		if got, standardError := meanOf(t, [][]float64{series, squares}[moment]); !testkit.Near(got, want, 4.5*standardError) {
			t.Errorf("moment %d of %s is %.4f ± %.4f, want %.4f", moment+1, name, got, standardError, want)
		}
	}
}

func gaussian(y, x, sd float64) float64 { return distuv.Normal{Mu: x, Sigma: sd}.Prob(y) }

// Each density is written again here, without a script.
var quadratureCases = []struct {
	name, body string
	concave    bool
	density    func(y, x float64) float64
}{
	{"student", density.Example("student"), false, func(y, x float64) float64 { return distuv.StudentsT{Mu: x, Sigma: 1, Nu: 4}.Prob(y) }},
	{"cauchy", "-log(1 + ((y - x)/0.6)**2)", false, func(y, x float64) float64 { return 1 / (0.36 + (y-x)*(y-x)) }},
	{"mixture", "log(0.8*exp(-(y - x)**2) + 0.05*exp(-(y - x)**2/16))", false, func(y, x float64) float64 {
		return 0.8*gaussian(y, x, math.Sqrt(0.5)) + 0.2*gaussian(y, x, math.Sqrt(8))
	}},
	{"laplace", "-abs(y - x)", true, func(y, x float64) float64 { return math.Exp(-math.Abs(y - x)) }},
	{"probit", "log_ndtr(x if y > 0 else -x)", true, func(y, x float64) float64 { return distuv.UnitNormal.CDF(x * math.Copysign(1, y)) }},
}

// pairProblem has six rows at two inputs, so that its posterior has two dimensions. One response is an outlier.
func pairProblem(family model.Family) model.Problem {
	return model.Problem{
		Inputs: testkit.Line(0, 1, 0, 1, 0, 1), Family: family, Observations: model.Observations{Y: []float64{1.2, -0.5, 0.4, -1.1, 6, 0.9}, Mean: 0.3},
		Covariance: model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 2}),
	}
}

func TestEverySamplerMatchesQuadrature(t *testing.T) {
	testkit.Long(t)
	for _, c := range quadratureCases {
		m := testkit.Must(model.New(pairProblem(familyOf(t, c.body)), model.Decompose))(t)
		var grid [2][]float64
		var weights []float64
		steps, correlation := floats.Span(make([]float64, 181), -9, 9), math.Exp(-0.5)
		for _, a := range steps {
			for _, b := range steps {
				weight := math.Exp(-(a*a - 2*correlation*a*b + b*b) / (4 * (1 - correlation*correlation)))
				for i, y := range m.Observations.Y {
					weight *= c.density(y, m.Observations.Mean+[]float64{a, b}[i%2])
				}
				grid[0], grid[1], weights = append(grid[0], a), append(grid[1], b), append(weights, weight)
			}
		}
		for _, d := range sampler.All {
			if d.MovesTheta {
				continue
			}
			t.Run(c.name+"/"+d.Name, func(t *testing.T) {
				if c.name != "cauchy" {
					testkit.SkipUnlessChosen(t, d.Name, "mgrad", "split-hmc", "mgrad2")
				}
				e, err := engine.NewEntry(m, d, engine.Settings{Label: d.Name, Seed: 1, Target: d.Target, BurnIn: 1000, Draws: testkit.Size(8000, 30000)})
				if needsConcave := strings.HasSuffix(d.Name, "2"); (err != nil) != (needsConcave && !c.concave) {
					t.Fatalf("the refusal is %v", err)
				} else if err != nil {
					return
				}
				draws := afterBurnIn(e).Draws.Transposed()
				for row := range grid {
					expectMoments(t, fmt.Sprintf("x[%d]", row+1), draws.Row(row), grid[row], weights)
				}
			})
		}
	}
}

// With one input, the posterior of the variance and of a Cauchy's scale needs only an integral over one x.
func TestSiteJointLearnsAScriptsParameter(t *testing.T) {
	testkit.Long(t)
	p := pairProblem(familyOf(t, "def log_likelihood(x, y, scale=1):\n    return -log(scale) - log1p(((y - x)/scale)**2)\n"))
	p.Inputs, p.Observations.Parameters = testkit.Line(0, 0, 0, 0, 0, 0), map[string]float64{"scale": 1}
	var grid [2][]float64
	var weights []float64
	steps := floats.Span(make([]float64, 41), -5, 5)
	for _, logVariance := range steps {
		for _, logScale := range steps {
			sum, scale := 0.0, math.Exp(logScale/2)
			for x := -15.0; x < 15; x += 0.05 {
				weight := gaussian(x, 0, math.Exp(logVariance/2))
				for _, y := range p.Observations.Y {
					weight *= scale / (scale*scale + (y-x-0.3)*(y-x-0.3))
				}
				sum += weight
			}
			grid[0], grid[1] = append(grid[0], logVariance), append(grid[1], logScale/2)
			weights = append(weights, sum*math.Exp(-(logVariance*logVariance+logScale*logScale)/2))
		}
	}
	d := sampler.All[slices.IndexFunc(sampler.All, func(d sampler.Definition) bool { return d.Name == "site-joint" })]
	options := sampler.Options{
		ThetaPrior: sampler.ThetaPrior{Mean: model.Theta{0, 0, 0}, SD: model.Theta{1, 1, 0.5}},
		ThetaStart: model.Theta{0, 0},
		Values:     map[string]any{sampler.LikelihoodParameters.Name: sampler.ParametersLearnt},
	}
	m := testkit.Must(model.New(p, model.Decompose))(t)
	e := testkit.Must(engine.NewEntry(m, d, engine.Settings{Label: d.Name, Seed: 1, Options: options, Target: d.Target, BurnIn: 1000, Draws: 10000}))(t)
	theta := afterBurnIn(e).Columns.Transposed()
	for j := range grid {
		expectMoments(t, e.Hyperparameters[1+j].Name, theta.Row(1+j), grid[j], weights)
	}
}

func TestAScriptedLogisticGivesTheBuiltInPosterior(t *testing.T) {
	testkit.Long(t)
	builtIn := fixture.Plan(t, `{"dataset": "ripley", "samplers": [{"name": "split-hmc"}], "burn_in": 500, "draws": 2000}`).Entries[0]
	problem, settings := builtIn.Model.Problem, builtIn.Settings
	problem.Family, settings.Seed = familyOf(t, density.Example("logistic")), settings.Seed+1
	scripted := testkit.Must(engine.NewEntry(testkit.Must(model.New(problem, model.Decompose))(t), builtIn.Sampler, settings))(t)
	if got, want := scripted.Model.Prior, builtIn.Model.Prior; got.Single != want.Single || got.Structure != want.Structure {
		t.Errorf("its basis is %s, single %v, and the built-in one's is %s, single %v", got.Structure, got.Single, want.Structure, want.Single)
	}
	got, gotError := meanOf(t, afterBurnIn(scripted).F)
	if want, wantError := meanOf(t, afterBurnIn(builtIn).F); !testkit.Near(got, want, 4.5*math.Hypot(gotError, wantError)) {
		t.Errorf("the mean of f is %.3f ± %.3f, want %.3f ± %.3f", got, gotError, want, wantError)
	}
}

// The estimate of a log scale from n rows has an sd of at most √(2/n), which is the Cauchy's.
func TestTheEvidenceFindsAScriptsParameter(t *testing.T) {
	testkit.Long(t)
	const rows, sigma = 200, 0.2
	source := random.New(1, "noise", 0)
	withScale := func(body string) string {
		return "def log_likelihood(x, y, sigma=1):\n    z = (y - x)/sigma\n    return " + body + " - log(sigma)\n"
	}
	for name, c := range map[string]struct {
		script string
		noise  distuv.Rander
	}{
		"student":  {density.Example("student"), distuv.StudentsT{Sigma: 1, Nu: 4, Src: &source}},
		"cauchy":   {withScale("-log1p(z*z)"), distuv.StudentsT{Sigma: 1, Nu: 1, Src: &source}},
		"laplace":  {withScale("-abs(z)"), distuv.Laplace{Scale: 1, Src: &source}},
		"mixture":  {withScale("logaddexp(-z*z/2, -7 - z*z/200)"), distuv.Normal{Sigma: 1, Src: &source}},
		"censored": {density.Example("censored"), distuv.Normal{Sigma: 1, Src: &source}},
	} {
		source = random.New(1, name, 0)
		inputs, censored := floats.Span(make([]float64, rows), 0, 10), make([]float64, rows)
		p := pairProblem(familyOf(t, c.script))
		p.Inputs, p.Observations = testkit.Line(inputs...), model.Observations{Parameters: map[string]float64{"sigma": 1}, Columns: map[string][]float64{"censored": censored}}
		for i, s := range inputs {
			y := 2*math.Sin(s) + sigma*c.noise.Rand()
			if name == "censored" && y > 1.5 {
				y, censored[i] = 1.5, 1
			}
			p.Observations.Y = append(p.Observations.Y, y)
		}
		free := []evidence.FreeParameter{{Kind: evidence.Parameter, Parameter: p.Family.Parameters[0], SD: 2, Low: -9, High: 9}, {Kind: evidence.Variance, SD: 2, Low: -9, High: 9}}
		fitter := evidence.NewFitter(rows, 1, nil)
		fit := fitter.Maximise(fitter.At(p, nil), free, evidence.Effort{Steps: 30, Enough: 0.01})
		miss := 0.0
		for i, s := range inputs {
			miss += math.Pow(fit.Mode[i]-2*math.Sin(s), 2) / rows
		}
		if got := fit.Observations.Parameters["sigma"]; !testkit.Near(math.Log(got/sigma), 0.0, 3*math.Sqrt(2.0/rows)) || !(math.Sqrt(miss) < sigma) {
			t.Errorf("%s: sigma is %.3f, want %v, and the mode misses by %.3f", name, got, sigma, math.Sqrt(miss))
		}
	}
}
