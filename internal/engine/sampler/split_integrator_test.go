package sampler

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// headedProblem has so many rows, and so flat a spectrum, that split-hmc's head and tail both matter.
func headedProblem(family model.Family) model.Problem {
	const rows = 24
	p := model.Problem{
		Inputs: linalg.NewDense(rows, 1), Family: family, Covariance: model.Covariance{Terms: model.Terms{{Kernel: model.Kernels[1], Lengthscale: 16, Variance: 1}}, Jitter: 0.01},
		Observations: model.Observations{Y: make([]float64, rows), Exposure: slices.Repeat([]float64{1}, rows), Parameters: map[string]float64{"noise": 0.5, "df": 4, "size": 2}},
	}
	if family.Response == model.ManyClasses {
		p.Observations.Classes = 3
	}
	for i := range rows {
		p.Inputs.Row(i)[0], p.Observations.Y[i] = float64(i), float64(i*i%5%2)
	}
	return p
}

// eachIntegrator calls a check with a point and a momentum, for each likelihood and each kind of path.
func eachIntegrator(t *testing.T, check func(t *testing.T, in *integrator, w, momentum []float64, kicksTail bool)) {
	for _, family := range model.Families {
		m := testkit.Must(model.New(headedProblem(family), model.Decompose))(t)
		ev, source := m.NewUnrotatedEvaluator(nil), random.New(1, family.Name, 0)
		in := newIntegrator(ev, newLaplace(ev))
		if !in.hasTail() || (in.head == nil) != m.Quadratic() {
			t.Fatalf("%s has %d of %d directions in the head", family.Name, len(in.headIndices), m.Rank())
		}
		w, momentum := like(m.Gamma), like(m.Gamma)
		source.Normals(w)
		floats.Mul(w, roots(m.Gamma))
		floats.Scale(0.5, w)
		source.Normals(momentum)
		t.Run(family.Name, func(t *testing.T) { check(t, in, w, momentum, false) })
		t.Run(family.Name+"/kicking the tail", func(t *testing.T) { check(t, in, w, momentum, true) })
	}
}

var testPath = splitPath{leaps: 3, size: 0.4}

// flow takes w and p, end to end, to where the integrator leaves them.
func flow(in *integrator, state []float64, kicksTail bool) []float64 {
	from := Position{Point: in.ev.NewPoint()}
	copy(from.W, state)
	copy(in.momentum, state[len(from.W):])
	in.ev.Gradients(&from.Point)
	if kicksTail {
		in.followKickingTail(&from, testPath)
	} else {
		in.follow(&from, testPath, in.currentVelocity())
	}
	return slices.Concat(in.end.W, in.momentum)
}

// plainMap builds the matrix that takes u to Δw from the oracle's own Hessian, by gonum alone.
func plainMap(in *integrator, d dense, u *mat.Dense) *mat.Dense {
	rank := len(in.tailSD)
	_, _, hessian := d.likelihood(product(u, column(in.centre.W)))
	if d.Family.Name == "student" { // which has a stand-in for its Hessian, with ν = 4 and σ² = 0.5
		for i, y := range d.Observations.Y {
			miss := y - in.centre.X[i]
			hessian.Set(i, i, -25/(7*(2+miss*miss)))
		}
	}
	precision := scaled(-1, product(mat.DenseCopyOf(u.T()), product(hessian, u)))
	// The head's rows of R·Δw are uₕ, where RᵀR is the precision with the head first.
	order := slices.Clone(in.headIndices)
	for j, gamma := range in.ev.Gamma {
		precision.Set(j, j, precision.At(j, j)+1/gamma)
		if !slices.Contains(in.headIndices, j) {
			order = append(order, j)
		}
	}
	ordered := mat.NewSymDense(rank, nil)
	for a, i := range order {
		for b, j := range order {
			ordered.SetSym(a, b, precision.At(i, j))
		}
	}
	var factor mat.Cholesky
	factor.Factorize(ordered)
	toU := mat.NewDense(rank, rank, nil)
	for a, i := range order {
		if a >= len(in.headIndices) {
			toU.Set(i, i, math.Sqrt(1/in.ev.Gamma[i]-mat.Trace(hessian)/float64(rank)))
			continue
		}
		for b, j := range order {
			toU.Set(i, j, factor.RawU().At(a, b))
		}
	}
	return inverse(toU)
}

func column(v []float64) *mat.Dense { return mat.NewDense(len(v), 1, slices.Clone(v)) }

func TestTheSplitIntegratorMatchesAPlainOne(t *testing.T) {
	eachIntegrator(t, func(t *testing.T, in *integrator, w, momentum []float64, kicksTail bool) {
		m := in.ev.Model
		d, basis := newDense(m.Problem, 0, Options{}), mat.NewDense(m.N(), m.Rank(), nil)
		for j := range m.Rank() {
			basis.SetCol(j, toX(m, append(append(make([]float64, j), 1), make([]float64, m.Rank()-j-1)...)).RawMatrix().Data)
		}
		toW, centre := plainMap(in, d, basis), column(in.centre.W)
		xAt := func(u *mat.Dense) *mat.Dense { return product(basis, sum(1, centre, 1, product(toW, u))) }
		force := func(u *mat.Dense) *mat.Dense {
			g := sum(1, product(mat.DenseCopyOf(product(basis, toW).T()), d.score(xAt(u))), 1, u)
			for j := range m.Rank() {
				if !kicksTail && !slices.Contains(in.headIndices, j) {
					g.Set(j, 0, 0)
				}
			}
			return g
		}
		u, p := product(inverse(toW), sum(1, column(w), -1, centre)), column(momentum)
		for range testPath.leaps {
			sin, cos := math.Sincos(testPath.size)
			p = sum(1, p, math.Tan(testPath.size/2), force(u))
			u, p = sum(cos, u, sin, p), sum(cos, p, -sin, u)
			p = sum(1, p, math.Tan(testPath.size/2), force(u))
		}
		flow(in, slices.Concat(w, momentum), kicksTail)
		x := xAt(u)
		f, _, _ := d.likelihood(x)
		for name, pair := range map[string][2]*mat.Dense{"x": {column(in.end.X), x}, "Uw": {toX(m, in.end.W), x}, "p": {column(in.momentum), p}, "f": {column([]float64{in.end.F}), column([]float64{f})}} {
			if !mat.EqualApprox(pair[0], pair[1], 1e-8) {
				t.Errorf("%s ends at %v, and plain matrices give %v", name, pair[0].RawMatrix().Data, pair[1].RawMatrix().Data)
			}
		}
	})
}

// checkFlow holds a map of position and momentum to being its own inverse once the momentum is flipped, and to keeping volume.
func checkFlow(t *testing.T, flow func([]float64) []float64, start []float64) {
	t.Helper()
	flipped := func(state []float64) []float64 {
		floats.Scale(-1, state[len(state)/2:])
		return state
	}
	end := flow(start)
	if back := flipped(flow(flipped(slices.Clone(end)))); floats.Distance(end, start, 2) < 1 || !floats.EqualApprox(back, start, 1e-9) {
		t.Errorf("from %v, it comes back to %v", start, back)
	}
	const h = 1e-5
	jacobian := mat.NewDense(len(start), len(start), nil)
	for j := range start {
		above, below := slices.Clone(start), slices.Clone(start)
		above[j], below[j] = start[j]+h, start[j]-h
		jacobian.SetCol(j, floats.ScaleTo(like(start), 0.5/h, floats.SubTo(like(start), flow(above), flow(below))))
	}
	if volume := mat.Det(jacobian); !testkit.Near(volume, 1.0, 1e-6) {
		t.Errorf("it multiplies volume by %v", volume)
	}
}

func TestTheSplitIntegratorIsReversibleAndKeepsVolume(t *testing.T) {
	eachIntegrator(t, func(t *testing.T, in *integrator, w, momentum []float64, kicksTail bool) {
		checkFlow(t, func(state []float64) []float64 { return flow(in, state, kicksTail) }, slices.Concat(w, momentum))
	})
}

func TestSplitHMCAcceptsOnTheChangeInEnergy(t *testing.T) {
	for _, family := range model.Families {
		m := testkit.Must(model.New(headedProblem(family), model.Decompose))(t)
		d, noise := newDense(m.Problem, 0, Options{}), &recorder{Source: random.New(1, family.Name, 0)}
		transition, w := &splitTransition{ev: m.NewUnrotatedEvaluator(nil)}, &Walker{Noise: noise}
		transition.Start(w)
		for _, w.Delta = range []float64{1.2, 0.6, 0.1, 1.2, 0.25} {
			before := d.logPosterior(toX(m, w.W))
			transition.Step(w)
			first, last := noise.latest, transition.integrator.momentum
			want := d.logPosterior(toX(m, w.Report.Proposal)) - floats.Dot(last, last)/2 - before + floats.Dot(first, first)/2
			if !testkit.Near(w.Report.LogRatio, want, 1e-8) {
				t.Errorf("%s at δ = %v: L = %v, and plain densities give %v", family.Name, w.Delta, w.Report.LogRatio, want)
			}
		}
	}
}

func TestLookingAheadChangesNoDraw(t *testing.T) {
	m := testkit.Must(model.New(headedProblem(model.FamilyNamed("poisson")), model.Decompose))(t)
	var ends [][]float64
	for _, noise := range []Noise{new(random.New(1, "", 0)), &recorder{Source: random.New(1, "", 0)}} {
		transition, w := splitHMC.New(m.NewEvaluator(nil), Options{}), &Walker{State: adapt.State{Delta: 0.3}, Noise: noise}
		transition.Start(w)
		for range 3*pathsAhead + 1 {
			transition.Step(w)
		}
		ends = append(ends, append(w.X, noise.Uniform()))
	}
	if !slices.Equal(ends[0], ends[1]) {
		t.Errorf("it ends at %v, and without looking ahead at %v", ends[0], ends[1])
	}
}

func TestTheCoordinatesThatAChainCarriesDoNotDrift(t *testing.T) {
	m := testkit.Must(model.New(headedProblem(model.FamilyNamed("softmax")), model.Decompose))(t)
	transition, w := &splitTransition{ev: m.NewEvaluator(nil)}, &Walker{State: adapt.State{Delta: 0.3}, Noise: new(random.New(1, "", 0))}
	transition.Start(w)
	for range 500 {
		transition.Step(w)
	}
	in := transition.integrator
	in.loadHead(&Position{Point: w.Point})
	if found := slices.Concat(in.u, in.force); !floats.EqualApprox(w.V[1:], found, 1e-10) || !mat.EqualApprox(toX(m, w.W), column(w.X), 1e-10) {
		t.Errorf("it carries %v, and its position has %v", w.V[1:], found)
	}
}
