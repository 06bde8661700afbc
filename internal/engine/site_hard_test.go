package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// rowsOf has a response for each of some inputs, evenly spaced from 0 to 4.
func rowsOf(count int, response func(s float64) float64) string {
	var rows []string
	for _, s := range floats.Span(make([]float64, count), 0, 4) {
		rows = append(rows, fmt.Sprintf("%g,%g", s, response(s)))
	}
	return strings.Join(rows, " ")
}

// From either start, two chains stay finite. Where the posterior allows, they also agree on θ and on x.
func TestSiteJointCopesWithHardPosteriors(t *testing.T) {
	testkit.Long(t)
	separable := rowsOf(20, func(s float64) float64 { return math.Floor(s / 2.1) })
	for _, c := range []struct {
		name, likelihood, rows string
		prior                  *plan.ThetaPriorSpec
		converges              bool
	}{
		{"separable", "logistic", separable, nil, true},
		{"separable with a variance of 10⁴", "logistic", separable, &plan.ThetaPriorSpec{Mean: []float64{0, 9.2}, SD: []float64{1, 0.1}}, false},
		{"counts to 200,000", "poisson", rowsOf(30, func(s float64) float64 { return math.Floor(2e5 * math.Exp(-4*(s-2)*(s-2))) }), nil, true},
		{"counts of 0 beside 200,000", "poisson", "0,0 1,200000 2,0 3,200000 4,0", nil, true},
		{"no noise", "gaussian", rowsOf(60, func(s float64) float64 { return math.Sin(6 * s) }), nil, true},
		{"duplicates", "logistic", "0,1 0,0 0,1 1,0 1,0 1,0", nil, true},
		{"one row", "gaussian", "0,3", nil, true},
		{"a constant input", "poisson", "2,0 2,5 2,1 2,9", nil, true},
	} {
		for _, start := range plan.Starts {
			t.Run(c.name+"/"+start, func(t *testing.T) {
				data := dataOf(t, datasets.Info{
					Model: datasets.Model{Likelihood: c.likelihood, Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 1}}},
				}, c.rows)
				data.Exposure = slices.Repeat([]float64{1}, len(data.Y))
				e := build(t, plan.Spec{Samplers: one("site-joint"), Model: plan.ModelSpec{ThetaPrior: c.prior}, Start: start, Draws: new(600)}, data).Entries[0]
				first, second := afterBurnIn(e, 0), afterBurnIn(e, 1)
				var workspace diag.Workspace
				check := func(name string, a, b []float64) {
					if sum := floats.Sum(a) + floats.Sum(b); math.IsNaN(sum) || math.IsInf(sum, 0) {
						t.Errorf("%s is not finite", name)
					}
					rhat := workspace.Across([][]float64{a, b}).Rhat
					if agree := rhat < 1.1; c.converges && !agree {
						t.Errorf("%s has an R-hat of %.3f", name, rhat)
					}
				}
				for j, h := range e.Hyperparameters {
					check(h.Name, first.Columns.Transposed().Row(j), second.Columns.Transposed().Row(j))
				}
				check("x₁", first.Draws.Transposed().Row(0), second.Draws.Transposed().Row(0))
				check("f", first.F, second.F)
			})
		}
	}
}

// At a long lengthscale this signal looks like noise, which is a minor mode that a chain would not leave.
func TestSiteJointStartsARegressionFromItsFittedCovariance(t *testing.T) {
	settings := datasets.Info{
		Model: datasets.Model{Likelihood: "gaussian", Parameters: map[string]float64{"noise": 0.01}, Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 0.15, Variance: 1}}},
	}
	data := dataOf(t, settings, rowsOf(100, func(s float64) float64 { return math.Sin(20*s) + 0.05*math.Sin(1e4*s*s) }))
	e := build(t, plan.Spec{Samplers: one("site-joint"), BurnIn: new(200), Draws: new(100)}, data).Entries[0]
	if highest := slices.Max(thetaDraws(e)[e.ColumnOf("log_noise", 0)]); highest > -4 || math.IsNaN(highest) {
		t.Errorf("the log noise variance reaches %v, and the data's is about −6.7", highest)
	}
}
