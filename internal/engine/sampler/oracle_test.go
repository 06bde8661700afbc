package sampler

import (
	"math"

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
	c := testkit.Mat(p.Covariance.Matrix(p.Inputs))
	return dense{p, c, product(c, inverse(c)), delta, options}
}

// likelihood returns f, its gradient and its Hessian.
func (d dense) likelihood(x *mat.Dense) (f float64, gradient, hessian *mat.Dense) {
	o := d.Observations
	n := len(o.Y)
	gradient, hessian = mat.NewDense(n, 1, nil), mat.NewDense(n, n, nil)
	for i, y := range o.Y {
		var slope, bend float64
		switch v := x.At(i, 0) + o.Mean; d.Family.Name {
		case "gaussian":
			f += -(y-v)*(y-v)/(2*o.Noise) - math.Log(2*math.Pi*o.Noise)/2
			slope, bend = (y-v)/o.Noise, -1/o.Noise
		case "logistic":
			p := 1 / (1 + math.Exp(-v))
			f += y*v - math.Log1p(math.Exp(v))
			slope, bend = y-p, -p*(1-p)
		case "poisson":
			rate := o.Exposure[i] * math.Exp(v+o.Offset)
			f += y*(v+o.Offset) - rate
			slope, bend = y-rate, -rate
		}
		gradient.Set(i, 0, slope)
		hessian.Set(i, i, bend)
	}
	return f, gradient, hessian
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
