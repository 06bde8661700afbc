package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// hessianSpace holds U both ways round, and the product of its columns with −H.
type hessianSpace struct{ u, columns, products linalg.Dense }

// Hessian sets the upper triangle of dst to −UᵀHU, where H is the Hessian of f at x.
func (e *Evaluator) Hessian(dst linalg.Dense, x []float64) {
	dst.Clear()
	h := make([]float64, len(x))
	e.Curvature(h, x)
	if _, rotated := e.products.(identity); rotated {
		for i, v := range h {
			dst.Row(i)[i] = v
		}
		return
	}

	if e.hessian == nil {
		e.hessian = e.newHessianSpace()
	}
	hessianProduct := e.HessianProduct(x, h)
	for k := range dst.Rows {
		hessianProduct(e.hessian.products.Row(k), e.hessian.columns.Row(k))
	}
	linalg.Gemm(dst, e.hessian.products, e.hessian.u, linalg.Product{UpperOnly: true, Yield: e.Yield})
}

// WorkingWeights sets h to the precisions of a Gaussian that approximates the likelihood near the evaluator's x.
func (e *Evaluator) WorkingWeights(h, x []float64) {
	if e.Model.Quadratic() { // x may be rotated
		e.Curvature(h, x)
	} else {
		WorkingWeights(e.Model.Likelihood, h, x)
	}
}

// HessianProduct returns the Hessian-vector product v ↦ −Hv at x. Unless f couples the elements of x, that multiplies by their curvatures h.
func (e *Evaluator) HessianProduct(x, h []float64) func(dst, v []float64) {
	if l, ok := e.Model.Likelihood.(coupled); ok {
		return l.hessianProduct(x)
	}
	return func(dst, v []float64) { floats.MulTo(dst, h, v) }
}

func (e *Evaluator) newHessianSpace() *hessianSpace {
	rank := len(e.Gamma)
	columns, unit := linalg.NewDense(rank, e.N), make([]float64, rank)
	for k := range rank {
		e.Yield.Now()
		unit[k] = 1
		e.LiftOne(columns.Row(k), unit)
		unit[k] = 0
	}
	return &hessianSpace{columns.Transposed(), columns, linalg.NewDense(rank, e.N)}
}
