package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// hessianSpace holds U both ways round, and the product of its columns with −H.
type hessianSpace struct{ u, columns, bent linalg.Dense }

// Hessian sets the upper triangle of dst to −UᵀHU, where H is the Hessian of f at x.
func (t *Target) Hessian(dst linalg.Dense, x []float64) {
	dst.Clear()
	h := make([]float64, len(x))
	t.Curvature(h, x)
	if _, rotated := t.products.(identity); rotated {
		for i, v := range h {
			dst.Row(i)[i] = v
		}
		return
	}

	if t.hessian == nil {
		t.hessian = t.newHessianSpace()
	}
	bend := func(dst, v []float64) { floats.MulTo(dst, h, v) }
	if coupled, ok := t.Likelihood.(*softmax); ok {
		bend = coupled.curvatureAt(x)
	}
	for k := range dst.Rows {
		bend(t.hessian.bent.Row(k), t.hessian.columns.Row(k))
	}
	linalg.Gemm(dst, t.hessian.bent, t.hessian.u, linalg.Product{UpperOnly: true})
}

func (t *Target) newHessianSpace() *hessianSpace {
	rank := len(t.Gamma)
	columns, unit := linalg.NewDense(rank, t.N), make([]float64, rank)
	for k := range rank {
		unit[k] = 1
		t.Lift([][]float64{columns.Row(k)}, [][]float64{unit})
		unit[k] = 0
	}
	return &hessianSpace{columns.Transposed(), columns, linalg.NewDense(rank, t.N)}
}
