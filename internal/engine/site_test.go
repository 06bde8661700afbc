package engine_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// The references are from a separate program. Each comparison allows 4 standard errors, of both runs together. The
// files give the errors of their means alone, and that of a nearly normal sd is smaller by √2.
func TestSiteJointRecoversTheReferencePosteriorsOfTheta(t *testing.T) {
	testkit.Long(t)
	for _, c := range []struct {
		file, dataset string
		lengthscales  *plan.Lengthscales
		burnIn, draws int
	}{
		{"theta-pima.json", "pima", nil, 150, 500},
		{"theta-heart-each.json", "heart", &plan.Lengthscales{Each: true}, 400, 1300},
	} {
		t.Run(c.file, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, c.dataset, "pima")
			t.Parallel()
			var want struct{ Mean, SD, MCSE []float64 }
			testkit.Must(0, json.Unmarshal(testkit.Must(os.ReadFile("testdata/"+c.file))(t), &want))(t)
			spec := plan.Spec{Dataset: c.dataset, Model: plan.ModelSpec{Lengthscales: c.lengthscales}, Samplers: one("site-joint"), BurnIn: &c.burnIn, Draws: &c.draws}
			e := build(t, spec, nil).Entries[0]
			if len(e.Hyperparameters) != len(want.Mean) {
				t.Fatalf("θ is %v", e.Hyperparameters)
			}
			var workspace diag.Workspace
			for j, draws := range thetaDraws(e)[:len(want.Mean)] {
				mean, sd := stat.MeanStdDev(draws, nil)
				squares := make([]float64, len(draws))
				for k, v := range draws {
					squares[k] = (v - mean) * (v - mean)
				}
				ess := workspace.Geyer(draws)
				meanError := math.Hypot(sd/math.Sqrt(ess), want.MCSE[j])
				sdError := math.Hypot(stat.StdDev(squares, nil)/math.Sqrt(workspace.Geyer(squares))/(2*sd), want.MCSE[j]/math.Sqrt2)
				if enough := ess >= 40; !enough || !testkit.Near(mean, want.Mean[j], 4*meanError) || !testkit.Near(sd, want.SD[j], 4*sdError) {
					t.Errorf("%v is %.3f ± %.3f with sd %.3f ± %.3f at ESS %.0f, want %v and %v", e.Hyperparameters[j], mean, meanError, sd, sdError, ess, want.Mean[j], want.SD[j])
				}
			}
		})
	}
}

// TestEveryLearnerRecoversThetaByQuadrature has the noise fixed.
func TestSiteJointRecoversThetaAndTheNoiseByQuadrature(t *testing.T) {
	testkit.Long(t)
	data := dataOf(t, smallRegression, smallRows)
	var grid [3][]float64
	var weights []float64
	for a := -5.0; a < 5; a += 0.4 {
		for b := -5.0; b < 5; b += 0.4 {
			for c := -5.0; c < 5; c += 0.15 {
				logNoise := -2 + 2.5*c
				grid[0], grid[1], grid[2] = append(grid[0], a), append(grid[1], b), append(grid[2], logNoise)
				weights = append(weights, 1e9*math.Exp(marginalLikelihood(data, model.Theta{a, b}, math.Exp(logNoise))-(a*a+b*b+c*c)/2))
			}
		}
	}
	e := build(t, plan.Spec{Samplers: one("site-joint"), Draws: new(40000)}, data).Entries[0]
	for j, draws := range thetaDraws(e)[:len(grid)] {
		mean, variance := stat.PopMeanVariance(grid[j], weights)
		checkMoments(t, e.Hyperparameters[j].Name, draws, mean, variance, 2000)
	}
}

// With one row, x and the variance have a posterior in two dimensions, and the lengthscale keeps its prior.
func TestSiteJointIsExactHoweverShortItsBurnIn(t *testing.T) {
	testkit.Long(t)
	settings := smallRegression
	settings.Likelihood, settings.Parameters = "poisson", nil
	data := dataOf(t, settings, "0,7")
	data.Exposure = []float64{0.5}
	var grid, weights []float64
	for a := -6.0; a < 6; a += 0.1 {
		for x := -6.0; x < 6; x += 0.02 {
			grid, weights = append(grid, a), append(weights, math.Exp(7*x-0.5*math.Exp(x)-x*x/(2*math.Exp(a))-a/2-a*a/2))
		}
	}
	mean, variance := stat.PopMeanVariance(grid, weights)
	for _, burnIn := range []int{0, 1, 5, 13} {
		columns := thetaDraws(build(t, plan.Spec{Samplers: one("site-joint"), BurnIn: &burnIn, Draws: new(15000)}, data).Entries[0])
		checkMoments(t, fmt.Sprint("log ℓ² after ", burnIn), columns[0], 0, 1, 200)
		checkMoments(t, fmt.Sprint("log σ² after ", burnIn), columns[1], mean, variance, 200)
	}
}

func TestTheNoiseIsLearntUnlessItIsGiven(t *testing.T) {
	given, learn := map[string]float64{"noise": 400}, map[string]any{"parameters": "learnt"}
	for _, c := range []struct {
		dataset    string
		parameters map[string]float64
		settings   map[string]any
		want       engine.Posterior
	}{
		{"motorcycle", nil, nil, engine.LearntParameters},
		{"motorcycle", given, nil, engine.LearntTheta},
		{"motorcycle", given, learn, engine.LearntParameters},
		{"motorcycle", nil, map[string]any{"parameters": "fixed"}, engine.LearntTheta},
		{"ripley", nil, learn, engine.LearntTheta},
	} {
		samplers := []plan.SamplerSpec{{Name: "site-joint", Settings: c.settings}, {Name: "agrad-z-joint"}}
		p := build(t, plan.Spec{Dataset: c.dataset, Model: plan.ModelSpec{Parameters: c.parameters}, Samplers: samplers}, nil)
		again := build(t, p.Spec, nil)
		if filled, refilled := testkit.Must(json.Marshal(p.Spec))(t), testkit.Must(json.Marshal(again.Spec))(t); string(filled) != string(refilled) {
			t.Errorf("%s resolves to %s", filled, refilled)
		}
		e := again.Entries[0]
		if e.Posterior != c.want || (e.ColumnOf("log_noise", 0) == 2) != (c.want == engine.LearntParameters) || again.Entries[1].Posterior != engine.LearntTheta {
			t.Errorf("%+v has the posteriors %v, and the columns %v", c, again.Posteriors(), e.Columns)
		}
	}
}

// In a regression, K is factorised for each proposal and C for each move. The start tries two θ, and factorises both at one.
func TestSiteJointCountsItsFactorisations(t *testing.T) {
	e := build(t, plan.Spec{Samplers: one("site-joint"), BurnIn: new(0), Draws: new(100)}, dataOf(t, smallRegression, smallRows)).Entries[0]
	started, _ := e.NewStepper().Advance(e.NewChain(0), 0)
	moves := len(slices.Compact(append(started.Theta[:1], thetaDraws(e)[0]...))) - 1
	if got := workOf(e).Factorisations; moves == 0 || got != 4+100+moves {
		t.Errorf("it counts %d factorisations, and θ moved %d times", got, moves)
	}
}
