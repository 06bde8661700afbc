package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"gradlab/internal/engine/model"
	"gradlab/internal/testkit"
)

// dense is a problem written with plain matrices in x, sharing no algebra with the samplers.
type dense struct {
	model.Problem
	c, identity *mat.Dense
	delta       float64
	options     Options
}

func newDense(p model.Problem, delta float64, options Options) dense {
	c, fields := &mat.Dense{}, max(1, p.Observations.Classes)
	c.Kronecker(mat.NewDiagDense(fields, slices.Repeat([]float64{1}, fields)), testkit.Mat(p.Covariance.Matrix(p.Inputs, nil)))
	return dense{p, c, product(c, inverse(c)), delta, options}
}

// likelihood returns f, its gradient and its Hessian.
func (d dense) likelihood(x *mat.Dense) (f float64, gradient, hessian *mat.Dense) {
	o := d.Observations
	n := len(o.Y)
	size, _ := x.Dims()
	gradient, hessian = mat.NewDense(size, 1, nil), mat.NewDense(size, size, nil)
	for i, y := range o.Y {
		if d.Family.Name == "softmax" {
			total := 0.0
			for k := i; k < size; k += n {
				total += math.Exp(x.At(k, 0))
			}
			f += x.At(int(y)*n+i, 0) - math.Log(total)
			gradient.Set(int(y)*n+i, 0, 1)
			for k := i; k < size; k += n {
				p := math.Exp(x.At(k, 0)) / total
				gradient.Set(k, 0, gradient.At(k, 0)-p)
				for l := i; l < size; l += n {
					hessian.Set(k, l, p*math.Exp(x.At(l, 0))/total)
				}
				hessian.Set(k, k, p*p-p)
			}
			continue
		}
		var slope, curvature float64
		v := x.At(i, 0) + o.Mean
		switch d.Family.Name {
		case "gaussian":
			f += -(y-v)*(y-v)/(2*model.Noise.Of(o)) - math.Log(2*math.Pi*model.Noise.Of(o))/2
			slope, curvature = (y-v)/model.Noise.Of(o), -1/model.Noise.Of(o)
		case "logistic":
			p := 1 / (1 + math.Exp(-v))
			f += y*v - math.Log1p(math.Exp(v))
			slope, curvature = y-p, -p*(1-p)
		case "poisson":
			rate := o.Exposure[i] * math.Exp(v+o.Offset)
			f += y*(v+o.Offset) - rate
			slope, curvature = y-rate, -rate
		default:
			return d.ownLikelihood(x)
		}
		gradient.Set(i, 0, slope)
		hessian.Set(i, i, curvature)
	}
	return f, gradient, hessian
}

// ownLikelihood takes a new family's word, which the model's tests hold against finite differences.
func (d dense) ownLikelihood(x *mat.Dense) (f float64, gradient, hessian *mat.Dense) {
	l, values := d.Family.New(d.Observations), mat.Col(nil, 0, x)
	slope, curvature := like(values), like(values)
	f = l.Evaluate(0, values, slope)
	l.Curvature(curvature, values)
	return f, mat.NewDense(len(slope), 1, slope), scaled(-1, mat.DenseCopyOf(mat.NewDiagDense(len(values), curvature)))
}

func (d dense) gradient(x *mat.Dense) *mat.Dense {
	_, gradient, _ := d.likelihood(x)
	return gradient
}

// score is the gradient of log π.
func (d dense) score(x *mat.Dense) *mat.Dense {
	return sum(1, d.gradient(x), -1, product(inverse(d.c), x))
}

func (d dense) logPosterior(x *mat.Dense) float64 {
	f, _, _ := d.likelihood(x)
	return f + normal{scaled(0, x), d.c}.logDensity(x)
}

// a is (C⁻¹ + 2I/δ)⁻¹.
func (d dense) a() *mat.Dense { return inverse(sum(1, inverse(d.c), 2/d.delta, d.identity)) }

func (d dense) around(x *mat.Dense) normal { return normal{x, scaled(d.delta/2, d.identity)} }

func (d dense) langevin(x, preconditioner *mat.Dense) normal {
	return normal{sum(1, x, d.delta/2, product(preconditioner, d.score(x))), scaled(d.delta, preconditioner)}
}

type normal struct{ mean, covariance *mat.Dense }

func (n normal) logDensity(x *mat.Dense) float64 {
	size, _ := x.Dims()
	symmetric := mat.NewSymDense(size, sum(0.5, n.covariance, 0.5, mat.DenseCopyOf(n.covariance.T())).RawMatrix().Data)
	distribution, ok := distmv.NewNormal(mat.Col(nil, 0, n.mean), symmetric, nil)
	if !ok {
		return math.NaN()
	}
	return distribution.LogProb(mat.Col(nil, 0, x))
}

// oracle is a sampler as the paper defines it.
type oracle struct {
	// auxiliary is the law of the auxiliary variable, if any. The sampler reports it as w unless inX.
	auxiliary func(d dense, x *mat.Dense) normal
	inX       bool
	proposal  func(d dense, x, auxiliary *mat.Dense) normal
	// trajectory replaces those for a Hamiltonian sampler. It returns the end and the log ratio.
	trajectory func(d dense, x, momentum *mat.Dense, steps int) (*mat.Dense, float64)
}

var oracles = map[string]oracle{
	"mgrad": {proposal: func(d dense, x, _ *mat.Dense) normal {
		a := d.a()
		return normal{product(a, sum(2/d.delta, x, 1, d.gradient(x))), sum(2/d.delta, product(a, a), 1, a)}
	}},
	"agrad-u": {auxiliary: dense.around, proposal: func(d dense, x, u *mat.Dense) normal {
		return normal{product(d.a(), sum(2/d.delta, u, 1, d.gradient(x))), d.a()}
	}},
	"agrad-z": {
		auxiliary: func(d dense, x *mat.Dense) normal { return d.around(sum(1, x, d.delta/2, d.gradient(x))) },
		inX:       true,
		proposal:  func(d dense, _, z *mat.Dense) normal { return normal{scaled(2/d.delta, product(d.a(), z)), d.a()} },
	},
	"pcn": {proposal: func(d dense, x, _ *mat.Dense) normal {
		beta := 2 / (2 + d.delta)
		return normal{scaled(beta, x), scaled(1-beta*beta, d.c)}
	}},
	"pcnl": {proposal: func(d dense, x, _ *mat.Dense) normal {
		beta := 2 / (2 + d.delta)
		return normal{sum(beta, x, 1-beta, product(d.c, d.gradient(x))), scaled(1-beta*beta, d.c)}
	}},
	"pmala": {proposal: func(d dense, x, _ *mat.Dense) normal { return d.langevin(x, d.c) }},
	"mmala": {proposal: func(d dense, x, _ *mat.Dense) normal { return d.langevin(x, inverse(d.metric())) }},
	"rwm":   {proposal: func(d dense, x, _ *mat.Dense) normal { return normal{x, scaled(d.delta, d.identity)} }},
	"mala":  {proposal: func(d dense, x, _ *mat.Dense) normal { return d.langevin(x, d.identity) }},
	"amala": {auxiliary: dense.around, proposal: func(d dense, x, u *mat.Dense) normal { return d.around(sum(1, u, d.delta/2, d.score(x))) }},
	"cnl": {proposal: func(d dense, x, _ *mat.Dense) normal {
		b := inverse(sum(2, d.c, d.delta, d.identity))
		mean := sum(1, product(sum(2, d.c, -d.delta, d.identity), x), 2*d.delta, product(d.c, d.gradient(x)))
		return normal{product(b, mean), scaled(8*d.delta, product(product(b, d.c), product(d.c, b)))}
	}},
	"precond": {proposal: func(d dense, x, _ *mat.Dense) normal {
		size, _ := x.Dims()
		var power mat.SymDense
		if err := power.PowPSD(mat.NewSymDense(size, d.c.RawMatrix().Data), -d.options.Number(Exponent)); err != nil {
			panic(err)
		}
		precision := scaled(2/d.delta, mat.DenseCopyOf(&power))
		a := inverse(sum(1, inverse(d.c), 1, precision))
		return normal{product(a, sum(1, product(precision, x), 1, d.gradient(x))), sum(1, product(a, product(precision, a)), 1, a)}
	}},
	"mgrad2": {proposal: func(d dense, x, _ *mat.Dense) normal {
		q := d.secondOrder(x, x)
		return normal{q.mean, sum(2/d.delta, product(q.covariance, q.covariance), 1, q.covariance)}
	}},
	"agrad-u2": {auxiliary: dense.around, proposal: dense.secondOrder},
	"rmhmc": {trajectory: func(d dense, x, momentum *mat.Dense, steps int) (*mat.Dense, float64) {
		inverseMass := inverse(d.metric())
		energy := func() float64 {
			return mat.Dot(momentum.ColView(0), product(inverseMass, momentum).ColView(0))/2 - d.logPosterior(x)
		}
		before := energy()
		for range steps {
			momentum = sum(1, momentum, d.delta/2, d.score(x))
			x = sum(1, x, d.delta, product(inverseMass, momentum))
			momentum = sum(1, momentum, d.delta/2, d.score(x))
		}
		return x, before - energy()
	}},
}

func (d dense) metric() *mat.Dense { return sum(d.options.Lambda, d.identity, 1, inverse(d.c)) }

func (d dense) secondOrder(x, anchor *mat.Dense) normal {
	_, gradient, hessian := d.likelihood(x)
	a := inverse(sum(1, inverse(d.a()), -1, hessian))
	return normal{product(a, sum(2/d.delta, anchor, 1, sum(1, gradient, -1, product(hessian, x)))), a}
}

// logJoint is the density of being at x, drawing the auxiliary variable, and proposing y.
func (o oracle) logJoint(d dense, x, auxiliary, y *mat.Dense) float64 {
	total := d.logPosterior(x) + o.proposal(d, x, auxiliary).logDensity(y)
	if o.auxiliary != nil {
		total += o.auxiliary(d, x).logDensity(auxiliary)
	}
	return total
}

func product(a, b *mat.Dense) *mat.Dense {
	var m mat.Dense
	m.Mul(a, b)
	return &m
}

func scaled(factor float64, a *mat.Dense) *mat.Dense {
	var m mat.Dense
	m.Scale(factor, a)
	return &m
}

func sum(p float64, a *mat.Dense, q float64, b *mat.Dense) *mat.Dense {
	m := scaled(p, a)
	m.Add(m, scaled(q, b))
	return m
}

func inverse(a *mat.Dense) *mat.Dense {
	var m mat.Dense
	if err := m.Inverse(a); err != nil {
		panic(err)
	}
	return &m
}
