package evidence

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/linalg"
)

// classSites have softmax's W, which for each row is diag p − ppᵀ. With Dₖ = diag pₖ for each class,
//
//	Eₖ = (C + Dₖ⁻¹)⁻¹,  M = Σ Eₖ,  Rₖₗ = δₖₗEₖ − EₖM⁻¹Eₗ,  det(I + WC) = det M · Π det(I + DₖC)
type classSites struct {
	*Fitter
	p      [][]float64
	e      []linalg.Dense
	sum    linalg.Dense
	k, ofM *linalg.Cholesky
}

func newClassSites(f *Fitter, classes int) *classSites {
	n := f.c.Rows
	s := &classSites{Fitter: f, e: make([]linalg.Dense, classes), sum: linalg.NewDense(n, n), k: linalg.NewCholesky(n), ofM: linalg.NewCholesky(n)}
	s.k.Yield, s.ofM.Yield = f.yield, f.yield
	return s
}

// mirrored fills a matrix's lower triangle from its upper one.
func mirrored(m linalg.Dense) linalg.Dense {
	for i := range m.Rows {
		row := m.Row(i)[:i]
		for j := range row {
			row[j] = m.Data[j*m.Stride+i]
		}
	}
	return m
}

func (s *classSites) factorise(x []float64) (halfLogDet float64, ok bool) {
	s.p = slices.Collect(slices.Chunk(slices.Clone(x), s.c.Rows))
	s.last.Family.Expect(s.last.Observations, s.p)
	s.sum.Clear()
	for class, p := range s.p {
		part, ok := s.factoriseWith(s.k, p)
		if !ok {
			return 0, false
		}
		halfLogDet, s.e[class] = halfLogDet+part, mirrored(s.k.Inverse())
		for i := range s.sum.Rows {
			floats.Add(s.sum.Row(i), s.e[class].Row(i))
		}
	}
	for i := range s.sum.Rows {
		copy(s.ofM.R.Row(i)[i:], s.sum.Row(i)[i:])
	}
	if !s.ofM.Factorise() {
		return 0, false
	}
	return halfLogDet + s.ofM.HalfLogDet(), true
}

func (s *classSites) step(g []float64) []float64 {
	held := s.timesR(s.covarianceTimes(g))
	return floats.SubTo(held, g, held)
}

func (s *classSites) timesR(v []float64) []float64 {
	n := s.c.Rows
	product, shared := make([]float64, len(v)), make([]float64, n)
	for class, e := range s.e {
		linalg.Dots(linalg.AsRow(product[class*n:][:n]), linalg.AsRow(v[class*n:][:n]), e)
		floats.Sub(shared, product[class*n:][:n])
	}
	s.ofM.SolveBoth(shared)
	for class, e := range s.e {
		linalg.MulAdd(linalg.AsRow(product[class*n:][:n]), linalg.AsRow(shared), e)
	}
	return product
}

// invert needs each row's posterior covariance between the classes. With Gₖ = I − Dₖ⁻¹Eₖ, it is the diagonal of
//
//	Σₖₗ = δₖₗGₖDₖ⁻¹ + GₖM⁻¹Gₗᵀ
//
// and the slope in a row's xₖ is −pₖ(tₖ − ⟨p, t⟩)/2, where tₖ = Σₖₖ − 2(Σp)ₖ.
func (s *classSites) invert(x []float64) (r linalg.Dense, slope []float64) {
	n, inverse := s.c.Rows, mirrored(s.ofM.Inverse())
	r, slope = linalg.NewDense(n, n), make([]float64, len(x))
	copy(r.Data, s.sum.Data)
	h, mean := make([]float64, n), make([]float64, n)
	for class, e := range s.e {
		q := linalg.Mul(e, inverse, linalg.Product{Yield: s.yield})
		linalg.Gemm(r, q, e, linalg.Product{Subtract: true, UpperOnly: true, Yield: s.yield})
		for i, p := range s.p[class] {
			floats.AddScaledTo(h, inverse.Row(i), -1/p, q.Row(i)) // row i of GₖM⁻¹
			own := (1 - e.Row(i)[i]/p) / p
			variance := own + h[i] - floats.Dot(h, e.Row(i))/p
			withMean := own*p + h[i] - floats.Dot(h, s.sum.Row(i))
			slope[class*n+i] = variance - 2*withMean
			mean[i] += p * slope[class*n+i]
		}
	}
	for class, chances := range s.p {
		for i, p := range chances {
			slope[class*n+i] = -p * (slope[class*n+i] - mean[i]) / 2
		}
	}
	return r, slope
}

// leaveOneOut takes each row's own W out of its Σ. With a its weights, the other rows give it
//
//	variance V = (I − ΣW)⁻¹Σ,  mean x − Va
//
// As in Predict, each field gets the variance with which independent fields would differ as they do.
func (s *classSites) leaveOneOut(x []float64) {
	n, classes, inverse := s.c.Rows, len(s.e), mirrored(s.ofM.Inverse())
	covariances, h := linalg.NewDense(n, classes*classes), make([]float64, n)
	for k, e := range s.e {
		q := linalg.Mul(e, inverse, linalg.Product{Yield: s.yield})
		for i, p := range s.p[k] {
			s.yield.Every(16, i)
			floats.AddScaledTo(h, inverse.Row(i), -1/p, q.Row(i))
			row := covariances.Row(i)[k*classes:][:classes]
			for l, other := range s.e {
				row[l] = h[i] - floats.Dot(h, other.Row(i))/s.p[l][i]
			}
			row[k] += (1 - e.Row(i)[i]/p) / p
		}
	}
	s.last.LeftOut = make([]Moments, len(x))
	count, p, a := float64(classes), mat.NewVecDense(classes, nil), mat.NewVecDense(classes, nil)
	for i := range n {
		s.yield.Every(16, i)
		for k := range classes {
			p.SetVec(k, s.p[k][i])
			a.SetVec(k, s.last.Weights[k*n+i])
		}
		v := withoutOwnRow(mat.NewDense(classes, classes, covariances.Row(i)), p)
		for k := range classes {
			aboutTheMean := v.At(k, k) - 2*mat.Sum(v.RowView(k))/count + mat.Sum(v)/(count*count)
			s.last.LeftOut[k*n+i] = Moments{x[k*n+i] - mat.Dot(v.RowView(k), a), max(0, aboutTheMean/(1-1/count))}
		}
	}
}

// withoutOwnRow is (I − ΣW)⁻¹Σ, for W = diag p − ppᵀ. Where rounding leaves that singular, it is Σ.
func withoutOwnRow(covariance *mat.Dense, p *mat.VecDense) *mat.Dense {
	var minusW, system, v mat.Dense
	minusW.Outer(1, p, p)
	for k := range p.Len() {
		minusW.Set(k, k, minusW.At(k, k)-p.AtVec(k))
	}
	system.Mul(covariance, &minusW)
	for k := range p.Len() {
		system.Set(k, k, system.At(k, k)+1)
	}
	if v.Solve(&system, covariance) != nil {
		return covariance
	}
	return &v
}
