package evidence

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// example has three inputs, and a response that every family can take.
func example(family model.Family, rows int, terms ...model.Term) model.Problem {
	source := random.New(1, "example", rows)
	p := model.Problem{Inputs: linalg.NewDense(rows, 3), Family: family, Covariance: model.NewCovariance(terms...)}
	p.Observations = model.Observations{Mean: 0.2, Parameters: map[string]float64{"noise": 0.3, "df": 4, "size": 2}}
	if family.Response == model.ManyClasses {
		p.Observations.Classes = 3
	}
	for i := range rows {
		source.Normals(p.Inputs.Row(i))
		y := math.Floor(min(max(1.5+p.Inputs.Row(i)[0]+source.Uniform()-0.5, 0), 2))
		if family.Response == model.TwoClasses {
			y = min(y, 1)
		}
		p.Observations.Y, p.Observations.Exposure = append(p.Observations.Y, y), append(p.Observations.Exposure, float64(2+i%3))
	}
	return p
}

func termOf(kernel model.Kernel) model.Term {
	return model.Term{Kernel: kernel, Lengthscales: []float64{0.9, 2, 1.4}, Variance: 0.8, Period: 1.7, Along: 1}
}

func fitterFor(p model.Problem) *Fitter {
	return NewFitter(p.Inputs.Rows, max(1, p.Observations.Classes), nil)
}

// plainLaplace is the approximation at a mode, from dense matrices and a Hessian by finite differences.
func plainLaplace(t *testing.T, fit *Fit) float64 {
	size, n := len(fit.Mode), fit.Inputs.Rows
	c, one := mat.NewDense(size, size, nil), testkit.Mat(fit.Covariance.Matrix(fit.Inputs, nil))
	for top := 0; top < size; top += n {
		c.Slice(top, top+n, top, top+n).(*mat.Dense).Copy(one)
	}
	l, d := fit.Family.New(fit.Observations), make([]float64, size)
	value := l.Evaluate(0, fit.Mode, d)
	var x mat.VecDense
	x.MulVec(c, mat.NewVecDense(size, d))
	if !floats.EqualApprox(x.RawVector().Data, fit.Mode, 0.03) {
		t.Errorf("%s: at the mode x = Cd, but x is %.3f and Cd %.3f", fit.Family.Name, fit.Mode, x.RawVector().Data)
	}
	if fit.Family.Law != nil {
		value = floats.Sum(logDensities(fit.Problem, fit.Mode))
	}
	w := mat.NewDense(size, size, nil)
	fd.Jacobian(w, func(d, x []float64) { l.Evaluate(0, x, d); floats.Scale(-1, d) }, fit.Mode, &fd.JacobianSettings{Formula: fd.Central})
	w.Mul(mat.DenseCopyOf(w), c)
	for i := range size {
		w.Set(i, i, w.At(i, i)+1)
	}
	logDet, _ := mat.LogDet(w)
	return value - floats.Dot(fit.Weights, fit.Mode)/2 - logDet/2
}

func TestLogZIsLaplacesApproximation(t *testing.T) {
	for _, family := range model.Families {
		p := example(family, 9, termOf(model.Matern52), termOf(model.Linear), termOf(model.Periodic))
		if !model.LogConcave(family.New(p.Observations)) {
			continue // it has a stand-in for its Hessian
		}
		fit := fitterFor(p).At(p, nil)
		if want := plainLaplace(t, fit); !testkit.Near(fit.LogZ, want, 1e-5) {
			t.Errorf("%s has log Z = %v, want %v", family.Name, fit.LogZ, want)
		}
	}
}

// Rows that share one latent value make a problem of one dimension, where the approximation is close.
func TestLogZIsNearTheIntegral(t *testing.T) {
	for _, family := range model.FamiliesWhere(func(f model.Family) bool { return f.Law != nil }) {
		p := example(family, 40, model.Term{Kernel: model.SquaredExponential, Lengthscale: model.Idle, Variance: 2})
		var logs []float64
		for x := -8.0; x < 8; x += 0.002 {
			logs = append(logs, floats.Sum(logDensities(p, slices.Repeat([]float64{x}, 40)))-x*x/4+math.Log(0.002/math.Sqrt(4*math.Pi)))
		}
		if got, want := fitterFor(p).At(p, nil).LogZ, floats.LogSumExp(logs); !testkit.Near(got, want, 0.15) {
			t.Errorf("%s has log Z = %v, and the integral is %v", family.Name, got, want)
		}
	}
}

func everyFreeParameter(p model.Problem) (free []FreeParameter) {
	for term, c := range p.Covariance.Terms {
		free = append(free, FreeParameter{Kind: Variance, Term: term}, FreeParameter{Kind: Lengthscale, Term: term, Inputs: []int{1}})
		if c.Kernel.Is(model.Periodic) {
			free = append(free, FreeParameter{Kind: Period, Term: term})
		} else {
			free = append(free, FreeParameter{Kind: Lengthscale, Term: term, Inputs: []int{0, 2}})
		}
	}
	for _, parameter := range p.Family.Parameters {
		free = append(free, FreeParameter{Kind: Parameter, Parameter: parameter})
	}
	if p.Observations.Classes == 0 {
		free = append(free, FreeParameter{Kind: PriorMean})
	}
	return free
}

func checkSlopes(t *testing.T, p model.Problem, tolerance float64) {
	t.Helper()
	f, free := fitterFor(p), everyFreeParameter(p)
	f.At(p, nil)
	gradient, _ := f.gradient(free)
	for j, k := range free {
		step := 0.05
		if k.Kind == Period || p.Family.Name == "gaussian" {
			step = 1e-3
		}
		want := (f.At(k.Moved(p, step), nil).LogZ - f.At(k.Moved(p, -step), nil).LogZ) / (2 * step)
		if !testkit.Near(gradient[j], want, tolerance*(1+math.Abs(want))) {
			t.Errorf("%s with %s: the slope in %+v is %v, want %v", p.Family.Name, p.Covariance.Sum(), k, gradient[j], want)
		}
	}
}

func TestEveryKernelsSlopesMatchFiniteDifferences(t *testing.T) {
	globe := &model.Globe{Longitude: model.Angle{Input: 0, PerUnit: 2}, Latitude: model.Angle{Input: 1, Zero: 0.2, PerUnit: 0.4}}
	for _, kernel := range model.Kernels {
		term := termOf(kernel)
		checkSlopes(t, example(model.Families[0], 70, term, termOf(model.SquaredExponential)), 1e-3)
		term.Globe, term.Centre = globe, []float64{0, 0, 0.5}
		checkSlopes(t, example(model.Families[0], 70, term), 1e-3)
	}
}

// The mode is found only to a tolerance, and Student's slopes take its stand-in for its Hessian.
func TestEveryLikelihoodsSlopesMatchFiniteDifferences(t *testing.T) {
	for _, family := range model.Families {
		checkSlopes(t, example(family, 70, termOf(model.SquaredExponential), termOf(model.Linear)), 0.03)
	}
}

func TestLeavingARowOutGivesWhatARefitDoes(t *testing.T) {
	p := example(model.Families[0], 12, termOf(model.Matern32))
	f := fitterFor(p)
	got := f.Maximise(f.At(p, nil), nil, Effort{}).LeftOut[11]
	rest := p
	rest.Inputs, rest.Observations.Y = p.Inputs.RowRange(0, 11), p.Observations.Y[:11]
	want := floats.Dot(p.Covariance.Matrix(p.Inputs, nil).Row(11)[:11], fitterFor(rest).At(rest, nil).Weights)
	if !testkit.Near(got.Mean, want, 1e-9) {
		t.Errorf("the last row is predicted at %v, want %v", got.Mean, want)
	}
}

func TestLeavingARowOfClassesOutIsNearWhatARefitGives(t *testing.T) {
	const rows = 60
	term := termOf(model.SquaredExponential)
	term.Variance = 3
	p := example(model.FamilyNamed("softmax"), rows, term)
	fitter := fitterFor(p)
	fit, rest := fitter.LeaveOneOut(fitter.At(p, nil)), p
	rest.Inputs, rest.Observations.Y = p.Inputs.RowRange(1, rows), p.Observations.Y[1:]
	refitter := fitterFor(rest)
	moved := 0.0
	for class, want := range refitter.Predict(refitter.At(rest, nil), p.Inputs.Row(0)) {
		got := fit.LeftOut[class*rows]
		// The other rows' curvatures are held, so it is right to second order in how far the row moved the mode.
		if !testkit.Near(got.Mean+p.Observations.Mean, want.Mean, 0.03) || !testkit.Near(got.Variance/want.Variance, 1.0, 0.05) {
			t.Errorf("class %d has %+v, and a refit %+v", class, got, want)
		}
		moved = max(moved, math.Abs(got.Mean-fit.Mode[class*rows]))
	}
	if moved < 0.1 {
		t.Errorf("the row moved the mode by only %g, so this shows nothing", moved)
	}
}

func TestMaximiseEndsWhereNoKnobGains(t *testing.T) {
	for _, family := range model.Families {
		p := example(family, 60, termOf(model.SquaredExponential))
		f, free := fitterFor(p), everyFreeParameter(p)
		for j := range free {
			free[j].SD, free[j].Low, free[j].High = 1.5, -20, 20
		}
		fit := f.Maximise(f.At(p, nil), free, Effort{Steps: 50, Enough: 1e-3})
		for _, k := range free {
			for _, by := range []float64{-0.3, 0.3} {
				moved := k.Moved(fit.Problem, by)
				if gain := f.At(moved, nil).LogZ + LogPrior(moved, free) - fit.LogZ - LogPrior(fit.Problem, free); !(gain < 0.05) {
					t.Errorf("%s gains %v from %+v", family.Name, gain, k)
				}
			}
		}
	}
}

func BenchmarkSlopes1000(b *testing.B) {
	p := example(model.Families[0], 1000, termOf(model.SquaredExponential), termOf(model.Linear))
	f, free := fitterFor(p), everyFreeParameter(p)
	for b.Loop() {
		f.At(p, nil)
		f.gradient(free)
	}
}
