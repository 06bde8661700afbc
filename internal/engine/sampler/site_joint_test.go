package sampler

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

const siteRows = 3

// siteCase is site-joint on three rows, with a noise to learn if the likelihood has one.
type siteCase struct {
	*siteSampler
	source random.Source
}

// newSiteCase has one lengthscale for one input, or else one for each.
func newSiteCase(t *testing.T, family model.Family, kernel model.Kernel, inputs int) *siteCase {
	c := &siteCase{source: random.New(1, family.Name, inputs)}
	p := model.Problem{
		Inputs: linalg.NewDense(siteRows, inputs), Covariance: model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 1, Variance: 1}), Family: family,
		Observations: model.Observations{
			Y: make([]float64, siteRows), Mean: 0.3, Exposure: []float64{2, 1, 4}, Offset: -0.2, Parameters: map[string]float64{"noise": 0.5, "df": 4, "size": 2},
		},
	}
	for i := range siteRows {
		c.source.Normals(p.Inputs.Row(i))
	}
	if inputs > 1 {
		p.Covariance.Terms[0].Lengthscales = slices.Repeat([]float64{1}, inputs)
	}
	if family.Response == model.ManyClasses {
		p.Observations.Classes = 3
	}
	start := append(slices.Repeat([]float64{math.Log(float64(inputs))}, inputs), 0.5)
	mean := slices.Clone(start)
	for _, parameter := range family.Parameters {
		mean = append(mean, map[string]float64{"noise": -1, "df": 2, "size": 1}[parameter.Name])
	}
	c.siteSampler = newSiteSampler(testkit.Must(model.New(p, model.Decompose))(t), Options{
		Values:     map[string]any{LikelihoodParameters.Name: ParametersLearnt},
		ThetaStart: start, ThetaPrior: ThetaPrior{Mean: mean, SD: slices.Repeat([]float64{0.9}, len(mean))},
	}, nil)
	return c
}

// walker is a draw of θ, x and y from their joint distribution. Its sites and θ's scaling are poor ones, which do not
// depend on the draw of θ and x, so that every correction matters.
func (c *siteCase) walker() *Walker {
	w := &Walker{State: adapt.State{Delta: 0.7}, Noise: &c.source, Theta: firstTheta(c.Model, c.Options)}
	for _, adapter := range siteJoint.WarmUp(c.Model, 0, c.Options) {
		adapter.Start(&w.State)
	}
	w.X, w.D = like(c.next.X), like(c.next.X)
	c.drawTheta(w)
	for field := range c.Fields {
		c.source.Normals(c.u.xi)
		c.priorFactor(w, field).MulT(c.FieldPart(w.X, field), c.u.xi)
		scaling := scalingOf(c.Model, &w.State, field)
		scaling.centre[0] += 0.5
		scaling.root.Row(scaling.root.Rows - 1)[0] = 0.6
		w.Vectors[kappa.Name][field] = 0.7
		if usesThetaGradient(c.Model) {
			w.Vectors[thetaLeaps][field] = 0.7
		}
	}
	for i := range siteRows {
		c.Observations.Y[i] = c.response(w, i).Quantile(c.source.Uniform())
	}
	c.Likelihood = c.Family.New(c.Observations)
	if !c.Quadratic() {
		at := model.Point{X: slices.Repeat([]float64{0.4}, c.N()), D: like(w.X)}
		c.Likelihood.Evaluate(0, at.X, at.D)
		fitSitesAt(c.Model, &w.State, c.Likelihood, &at)
		for field := range c.Fields {
			fit := siteTable(c.Model, w.Vectors[siteFits], field)
			floats.Scale(1.7, fit.Row(0))
			for j := 1; j < fit.Rows; j++ {
				floats.ScaleTo(fit.Row(j), 0.6*float64(j)-0.9, fit.Row(0))
			}
		}
	}
	c.evaluate(w, w.Theta, &w.Point)
	return w
}

func (c *siteCase) priorFactor(w *Walker, field int) *linalg.Cholesky {
	factor, _ := c.spare.factors.At(c.FieldTheta(w.Theta, field), 0).Prior()
	c.spare.theta = nil
	return factor
}

type distribution interface {
	CDF(float64) float64
	Quantile(float64) float64
}

// wholeNumbers is a distribution on 0, 1, 2, …, given its probabilities.
type wholeNumbers func(y float64) float64

func (p wholeNumbers) CDF(y float64) (sum float64) {
	for ; y >= 0; y-- {
		sum += p(y)
	}
	return sum
}

func (p wholeNumbers) Quantile(u float64) (y float64) {
	for sum := p(0); sum < u; sum += p(y) {
		y++
	}
	return y
}

// response is the distribution of yᵢ given x and θ, written without the model's likelihoods.
func (c *siteCase) response(w *Walker, i int) distribution {
	o := c.Observations
	switch x := w.X[i] + o.Mean; c.Family.Name {
	case "gaussian":
		return distuv.Normal{Mu: x, Sigma: math.Exp(w.Theta[len(w.Theta)-1] / 2)}
	case "logistic":
		return wholeNumbers(distuv.Bernoulli{P: 1 / (1 + math.Exp(-x))}.Prob)
	case "poisson":
		return wholeNumbers(distuv.Poisson{Lambda: o.Exposure[i] * math.Exp(x+o.Offset)}.Prob)
	case "binomial":
		return wholeNumbers(distuv.Binomial{N: o.Exposure[i], P: 1 / (1 + math.Exp(-x))}.Prob)
	case "negative-binomial":
		size := math.Exp(w.Theta[len(w.Theta)-1])
		chance := 1 / (1 + size/(o.Exposure[i]*math.Exp(x+o.Offset)))
		return wholeNumbers(func(y float64) float64 {
			return math.Exp(y*math.Log(chance)+size*math.Log1p(-chance)-mathext.Lbeta(y+1, size)) / (y + size)
		})
	case "student":
		return distuv.StudentsT{Mu: x, Sigma: math.Exp(w.Theta[len(w.Theta)-2] / 2), Nu: math.Exp(w.Theta[len(w.Theta)-1])}
	case "softmax":
		row := []float64{w.X[i], w.X[siteRows+i], w.X[2*siteRows+i]}
		return wholeNumbers(func(y float64) float64 { return math.Exp(row[int(y)] - floats.LogSumExp(row)) })
	}
	panic("the test cannot simulate " + c.Family.Name)
}

// normals are independent and standard normal under the joint distribution: θ, x given θ, and y given both.
func (c *siteCase) normals(w *Walker) (z []float64) {
	for field := range c.Fields {
		for j, v := range scalingOf(c.Model, &w.State, field).block(w.Theta) {
			z = append(z, (v-c.ThetaPrior.Mean[j])/c.ThetaPrior.SD[j])
		}
		x := slices.Clone(c.FieldPart(w.X, field))
		c.priorFactor(w, field).SolveT(x)
		z = append(z, x...)
	}
	for i, y := range c.Observations.Y {
		response := c.response(w, i)
		u := response.CDF(y)
		if p, whole := response.(wholeNumbers); whole {
			u -= c.source.Uniform() * p(y)
		}
		z = append(z, distuv.UnitNormal.Quantile(min(max(u, 1e-15), 1-1e-15)))
	}
	return z
}

// As in TestEverySamplerKeepsTheJointDistribution. Three inputs give θ the Hamiltonian proposal.
func TestSiteJointKeepsTheJointDistributionOfEveryLikelihood(t *testing.T) {
	testkit.Long(t)
	const steps = 7
	for _, family := range model.Families {
		for inputs, repeats := range testkit.Size(map[int]int{1: 2000, 3: 1000}, map[int]int{1: 4000, 3: 3000}) {
			t.Run(fmt.Sprintf("%s/%d", family.Name, inputs), func(t *testing.T) {
				c, samples, moved := newSiteCase(t, family, model.Kernels[0], inputs), [][]float64{}, 0
				if usesThetaGradient(c.Model) != (inputs > 1) {
					t.Fatal("the case does not take the move that it is for")
				}
				for range repeats {
					w := c.walker()
					before := w.Theta[0]
					for range steps {
						c.Step(w)
					}
					if samples = append(samples, c.normals(w)); w.Theta[0] != before {
						moved++
					}
				}
				if 4*moved < 3*repeats {
					t.Errorf("θ moved in only %d of %d chains, which proves little", moved, repeats)
				}
				checkIndependentNormals(t, samples)
			})
		}
	}
}

// checkIndependentNormals allows 4.75 standard errors in each first and second moment, which the few thousand
// comparisons pass by chance 99 times in 100.
func checkIndependentNormals(t *testing.T, samples [][]float64) {
	values, tolerance := make([]float64, len(samples)), 4.75/math.Sqrt(float64(len(samples)))
	check := func(name string, of func(z []float64) float64) {
		for k, z := range samples {
			values[k] = of(z)
		}
		if mean := stat.Mean(values, nil); !testkit.Near(mean, 0.0, tolerance) {
			t.Errorf("%s has mean %.3f, and should be within %.3f of 0", name, mean, tolerance)
		}
	}
	for i := range samples[0] {
		check(fmt.Sprintf("z%d", i), func(z []float64) float64 { return z[i] })
		check(fmt.Sprintf("(z%d² − 1)/√2", i), func(z []float64) float64 { return (z[i]*z[i] - 1) / math.Sqrt2 })
		for j := range i {
			check(fmt.Sprintf("z%d·z%d", i, j), func(z []float64) float64 { return z[i] * z[j] })
		}
	}
}
