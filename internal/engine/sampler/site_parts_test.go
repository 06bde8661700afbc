package sampler

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"gradlab/internal/engine/model"
	"gradlab/internal/testkit"
)

// located is a walker whose Gaussians are ready, and a move of its last field's θ.
func (c *siteCase) located(t *testing.T) (*Walker, thetaMove) {
	w := c.walker()
	if !c.updateGaussians(w) {
		t.Fatal("the walker's θ has no factors")
	}
	return w, thetaMove{c.siteSampler, w, c.Fields - 1, scalingOf(c.Model, &w.State, c.Fields-1), slices.Clone(w.Theta)}
}

// plainPrior is N(0, C(θ)) for a model of one field, by gonum and the plain covariance.
func (c *siteCase) plainPrior(theta []float64) *distmv.Normal {
	covariance := model.Covariance{Terms: model.Terms{{Kernel: c.Covariance.Learnable().Kernel, Variance: math.Exp(theta[c.Inputs.Cols])}}, Jitter: 1e-8}
	for _, v := range theta[:c.Inputs.Cols] {
		covariance.Terms[0].Lengthscales = append(covariance.Terms[0].Lengthscales, math.Exp(v/2))
	}
	matrix := testkit.Mat(covariance.Matrix(c.Inputs, nil))
	normal, _ := distmv.NewNormal(make([]float64, siteRows), mat.NewSymDense(siteRows, matrix.RawMatrix().Data), nil)
	return normal
}

func allNear(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return testkit.Near(a, b, tolerance) })
}

func TestWhiteningKeepsX(t *testing.T) {
	c := newSiteCase(t, model.FamilyNamed("poisson"), model.Kernels[0], 2)
	w, _ := c.located(t)
	x := like(w.X)
	c.fields[0].drawWhite(c.u, w.X, w.Noise)
	if c.fields[0].fromWhite(x, c.u); !allNear(x, w.X, 1e-10) {
		t.Errorf("x = %v came back as %v", w.X, x)
	}
}

// The energy is −f − log N(x | 0, C) + vᵀ(C⁻¹ + W)v/2. The first velocity is found by replaying the random stream.
func TestTheRatioOfAPathInXIsItsChangeInEnergy(t *testing.T) {
	c := newSiteCase(t, model.FamilyNamed("logistic"), model.Kernels[0], 2)
	for range 20 {
		w, _ := c.located(t)
		g, prior, replay, velocity := c.fields[0], c.plainPrior(w.Theta), c.source, like(w.X)
		energy := func(at model.Point, v []float64) float64 {
			return -at.F - prior.LogProb(at.X) - prior.LogProb(v) + floats.Dot(g.precision, floats.MulTo(like(v), v, v))/2
		}
		drawPath(w.Delta, &replay)
		c.u.draw(&replay)
		g.deviation(velocity, c.u)
		got := c.proposeX(w)
		if want := energy(w.Point, velocity) - energy(c.next.Point, c.path.velocity); !testkit.Near(got, want, 1e-8) {
			t.Errorf("L = %v, and plain densities give %v", got, want)
		}
	}
}

// pathInTheta maps (z, p) to where a path takes them.
func pathInTheta(t *testing.T, move thetaMove, path splitPath) func(to, from []float64) {
	return func(to, from []float64) {
		copy(to, from)
		z, p := to[:len(to)/2], to[len(to)/2:]
		if !move.setProposal(z) || !move.follow(path, z, p, move.theta, move.spare) {
			t.Fatal("the path was given up")
		}
	}
}

func TestAPathInThetaIsReversibleAndKeepsVolume(t *testing.T) {
	for _, family := range model.Families {
		c := newSiteCase(t, family, model.Kernels[0], 9)
		_, move := c.located(t)
		size, follow := 2*len(move.scaling.centre), pathInTheta(t, move, splitPath{leaps: 3, size: 0.5})
		from, to, back := make([]float64, size), make([]float64, size), make([]float64, size)
		c.source.Normals(from)
		follow(to, from)
		floats.Scale(-1, to[size/2:])
		follow(back, to)
		if floats.Scale(-1, back[size/2:]); !allNear(back, from, 1e-8) {
			t.Errorf("%s: the path from %v came back to %v", family.Name, from, back)
		}
		jacobian := mat.NewDense(size, size, nil)
		fd.Jacobian(jacobian, follow, from, &fd.JacobianSettings{Formula: fd.Central, Step: 1e-4})
		if volume := mat.Det(jacobian); !testkit.Near(volume, 1.0, 1e-5) {
			t.Errorf("%s: the path multiplies volume by %v", family.Name, volume)
		}
	}
}

// Over one short leap, p gains ε·∇log π, which covers the slopes of every kernel and of the noise, the prior and the scaling.
func TestTheForceOnThetaIsTheGradientOfItsTarget(t *testing.T) {
	const size = 1e-7
	for _, kernel := range model.Kernels {
		if !kernel.Isotropic() { // its θ takes the Student proposal, which has no force
			continue
		}
		for _, family := range model.Families {
			c := newSiteCase(t, family, kernel, 9)
			w, move := c.located(t)
			z := move.scaling.standardise(w.Theta)
			want := fd.Gradient(nil, func(z []float64) float64 {
				move.setProposal(z)
				return move.logTarget(move.theta, move.spare)
			}, z, &fd.Settings{Formula: fd.Central, Step: 1e-5})
			to := make([]float64, 2*len(z))
			pathInTheta(t, move, splitPath{leaps: 1, size: size})(to, append(z, like(z)...))
			if got := floats.ScaleTo(like(z), 1/size, to[len(z):]); !allNear(got, want, 1e-5) {
				t.Errorf("%s with %s: the force is %v, want %v", family.Name, kernel.Name, got, want)
			}
		}
	}
}

// The ratio of a path is its error in energy, which is of the third order in a leap's size.
func TestAShortPathInThetaKeepsItsEnergy(t *testing.T) {
	for _, family := range model.Families {
		c := newSiteCase(t, family, model.Kernels[0], 9)
		w, move := c.located(t)
		w.Vectors[thetaLeaps][move.field] = 0.002
		if logRatio := move.proposeHamiltonian(); !testkit.Near(logRatio, 0.0, 1e-5) || slices.Equal(move.theta, w.Theta) {
			t.Errorf("%s: from %v to %v, L₁ = %v", family.Name, w.Theta, move.theta, logRatio)
		}
	}
}
