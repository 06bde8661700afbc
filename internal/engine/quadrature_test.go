package engine_test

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
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// These are written without the model's likelihoods. Each is that of a row with two trials, or an exposure of 2.
var plainLogLikelihoods = map[string]func(y, x float64) float64{
	"binomial": func(y, x float64) float64 { return distuv.Binomial{N: 2, P: 1 / (1 + math.Exp(-x))}.LogProb(y) },
	"negative-binomial": func(y, x float64) float64 {
		mean := 2 * math.Exp(x)
		return y*math.Log(mean/(mean+1.5)) + 1.5*math.Log(1.5/(mean+1.5))
	},
	"student": func(y, x float64) float64 { return distuv.StudentsT{Mu: x, Sigma: 0.8, Nu: 3}.LogProb(y) },
}

const quadratureMean = 0.3

// pairCase is a problem in which rows 0 and 1 have a posterior of two dimensions.
type pairCase struct {
	name       string
	inputs     linalg.Dense
	covariance model.Covariance
	// c has the variances of rows 0 and 1 and their covariance, by hand. Every row shares the value of one of them if
	// repeated, and otherwise has no bearing on them.
	c        [3]float64
	repeated bool
	// structure and single are those of the basis that it must take.
	structure string
	single    bool
}

func alternating(rows int, a, b float64) linalg.Dense {
	return testkit.Line(slices.Repeat([]float64{a, b}, rows/2)...)
}

func pairCases() (cases []pairCase) {
	linear := model.Term{Kernel: model.Linear, Lengthscale: 2, Variance: 0.8}
	periodic := model.Term{Kernel: model.Periodic, Lengthscale: 1.2, Variance: 1.5, Period: 2.6}
	season, table := 1.5*math.Exp(-2*math.Pow(math.Sin(math.Pi/2.6), 2)/1.44), linalg.NewDense(2, 2)
	copy(table.Row(0), []float64{1, -0.7})
	copy(table.Row(1), []float64{-0.7, 2})
	circle := model.Space{Globe: &model.Globe{Longitude: model.Angle{PerUnit: 5}, Latitude: model.Angle{Input: -1}}}
	for _, k := range []pairCase{
		{name: "linear", covariance: model.NewCovariance(linear), c: [3]float64{1, 1.6, 1.2}},
		{name: "periodic", covariance: model.NewCovariance(periodic), c: [3]float64{1.5, 1.5, season}},
		{name: "sum", covariance: model.NewCovariance(linear, periodic), c: [3]float64{2.5, 3.1, 1.2 + season}},
		{name: "own", covariance: model.NewCovariance(model.Term{Kernel: model.Given, Variance: 1, Space: model.Space{Table: table}}), c: [3]float64{1, 2, -0.7}},
		{name: "globe", covariance: model.NewCovariance(model.Term{Kernel: model.Exponential, Lengthscale: 1, Variance: 1, Space: circle}), c: [3]float64{1, 1, math.Exp(-0.4 * math.Sin(2.5))}},
	} {
		k.repeated = true
		for structure, rows := range map[string]int{"dense": 4, "low-rank": 12} {
			k.inputs, k.structure = alternating(rows, 1, 2), structure
			cases = append(cases, k)
		}
	}
	// Rows so far apart that they are independent, under a sum of two kernels of distance.
	apart := model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 0.01, Variance: 1})
	apart.Terms = append(apart.Terms, model.Term{Kernel: model.Matern32, Lengthscale: 0.01, Variance: 0.5})
	lattice := linalg.NewDense(16, 2)
	for i := range lattice.Rows {
		copy(lattice.Row(i), []float64{float64(i / 4), float64(i % 4)})
	}
	return append(cases,
		pairCase{name: "apart", inputs: lattice, covariance: apart, c: [3]float64{1.5, 1.5, 0}, structure: "grid"},
		pairCase{name: "apart", inputs: testkit.Line(floats.Span(make([]float64, 130), 0, 129)...), covariance: apart, c: [3]float64{1.5, 1.5, 0}, structure: "dense", single: true})
}

// exact returns the posterior means and variances of rows 0 and 1.
func (c pairCase) exact(likelihood string, y []float64) (means, variances [2]float64) {
	if !c.repeated {
		y = y[:2]
	}
	var grid [2][]float64
	var logs []float64
	steps, determinant := floats.Span(make([]float64, 161), -9, 9), c.c[0]*c.c[1]-c.c[2]*c.c[2]
	for _, a := range steps {
		for _, b := range steps {
			log := -(c.c[1]*a*a - 2*c.c[2]*a*b + c.c[0]*b*b) / (2 * determinant)
			for i, observed := range y {
				log += plainLogLikelihoods[likelihood](observed, quadratureMean+[]float64{a, b}[i%2])
			}
			grid[0], grid[1], logs = append(grid[0], a+quadratureMean), append(grid[1], b+quadratureMean), append(logs, log)
		}
	}
	floats.AddConst(-floats.Max(logs), logs)
	linalg.Exp(logs, logs)
	for row := range grid {
		means[row], variances[row] = stat.PopMeanVariance(grid[row], logs)
	}
	return means, variances
}

func (c pairCase) model(t *testing.T, likelihood string) *model.Model {
	o := model.Observations{Mean: quadratureMean, Parameters: map[string]float64{"size": 1.5, "noise": 0.64, "df": 3}}
	for i := range c.inputs.Rows {
		o.Y, o.Exposure = append(o.Y, []float64{0, 2, 1, 2, 0}[i%5]), append(o.Exposure, 2)
	}
	m := testkit.Must(model.New(model.Problem{Inputs: c.inputs, Covariance: c.covariance, Family: model.FamilyNamed(likelihood), Observations: o}, model.Decompose))(t)
	if m.Prior.Structure != c.structure || m.Prior.Single != c.single {
		t.Fatalf("the basis is %s, and single is %v", m.Prior.Structure, m.Prior.Single)
	}
	return m
}

// Every sampler takes the dense sum of kernels. Three that use a basis in different ways take every case.
func TestLikelihoodsAndKernelsMatchQuadratureOnEveryBasis(t *testing.T) {
	testkit.Long(t)
	for likelihood := range plainLogLikelihoods {
		for _, c := range pairCases() {
			t.Run(fmt.Sprint(likelihood, "/", c.name, "/", c.structure), func(t *testing.T) {
				if likelihood != "binomial" {
					testkit.SkipUnlessChosen(t, c.name+" "+c.structure, "sum dense")
				}
				t.Parallel()
				m := c.model(t, likelihood)
				means, variances := c.exact(likelihood, m.Observations.Y)
				for _, d := range fixedTheta() {
					takesEveryCase := slices.Contains([]string{"mgrad", "agrad-z", "split-hmc"}, d.Name)
					if !takesEveryCase && (c.name != "sum" || c.structure != "dense") {
						continue
					}
					t.Run(d.Name, func(t *testing.T) {
						if !takesEveryCase {
							testkit.SkipUnlessChosen(t, likelihood, "student")
						}
						e, err := engine.NewEntry(m, d, engine.Settings{Label: d.Name, Seed: 1, Target: d.Target, BurnIn: 1000, Draws: 20000})
						if secondOrder := strings.HasSuffix(d.Name, "2"); (err != nil) != (secondOrder && likelihood == "student") {
							t.Fatalf("the refusal is %v", err)
						} else if err != nil {
							return
						}
						for row, x := range sample(e)[:2] {
							checkMoments(t, fmt.Sprintf("x[%d]", row+1), x, means[row], variances[row], 500)
						}
					})
				}
			})
		}
	}
}
