package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Derivative is what a marginal likelihood needs of a derivative Ċ of the covariance.
type Derivative struct {
	// Times has Ċα for each row α of the weights, and Trace is tr(RĊ).
	Times linalg.Dense
	Trace float64
}

// Probe is what derivatives are multiplied by: a row of Weights for each field, and the upper triangle of a symmetric R.
type Probe struct {
	Weights, R linalg.Dense
	Yield      turn.Yield
}

func (p Probe) newDerivative() Derivative {
	return Derivative{Times: linalg.NewDense(p.Weights.Rows, p.Weights.Cols)}
}

// ofRows takes Ċ row by row, from the diagonal on.
func (p Probe) ofRows(setRow func(dst []float64, i int)) Derivative {
	d, n := p.newDerivative(), p.Weights.Cols
	space := make([]float64, n)
	for i := range n {
		p.Yield.Every(rowsInTurn, i)
		row := space[i:]
		setRow(row, i)
		row[0] /= 2 // the triangle counts twice, and the diagonal once
		d.Trace += 2 * floats.Dot(row, p.R.Row(i)[i:])
		for field := range p.Weights.Rows {
			alpha, times := p.Weights.Row(field)[i:], d.Times.Row(field)[i:]
			floats.AddScaled(times, alpha[0], row)
			times[0] += floats.Dot(row, alpha)
		}
	}
	return d
}

// ByVariance is the derivative in the logarithm of the variance.
func (t *Term) ByVariance(p Probe) Derivative { return p.ofRows(t.Row) }

// Towards is the derivative along a small step, which leads to another term.
func (t *Term) Towards(moved *Term, step float64, p Probe) Derivative {
	here := make([]float64, t.inputs.Rows)
	return p.ofRows(func(dst []float64, i int) {
		moved.Row(dst, i)
		t.Row(here[i:], i)
		floats.Sub(dst, here[i:])
		floats.Scale(1/step, dst)
	})
}

// HasQuickSlopes says whether ByLengthscales serves the term.
func (t *Term) HasQuickSlopes() bool { return t.scaled != nil || t.Kernel.Is(Linear) }

// ByLengthscales has the derivative in the logarithm of each input's lengthscale, for about the cost of one.
func (t *Term) ByLengthscales(p Probe) []Derivative {
	all := make([]Derivative, t.inputs.Cols)
	for k := range all {
		all[k] = p.newDerivative()
	}
	if t.scaled != nil {
		t.addDistanceSlopes(all, p)
	} else {
		t.addLinearSlopes(all, p)
	}
	return all
}

// addLinearSlopes has Ċ = −2σ²aaᵀ for each feature a.
func (t *Term) addLinearSlopes(all []Derivative, p Probe) {
	n := t.inputs.Rows
	squares, reached := make([]float64, t.columns.Rows), make([]float64, t.columns.Rows)
	for i := range n {
		row := p.R.Row(i)[i:]
		linalg.Dots(linalg.AsRow(reached), linalg.AsRow(row), t.columns.Slice(0, t.columns.Rows, i, n))
		for f, a := range t.features.Row(i) {
			squares[f] += a * (2*reached[f] - row[0]*a)
		}
	}
	for f, input := range t.owners {
		a := t.columns.Row(f)
		all[input].Trace -= 2 * t.Variance * squares[f]
		for field := range p.Weights.Rows {
			floats.AddScaled(all[input].Times.Row(field), -2*t.Variance*floats.Dot(a, p.Weights.Row(field)), a)
		}
	}
}

// addDistanceSlopes has Ċᵢⱼ = Gᵢⱼ(aᵢ − aⱼ)² for each feature a, where G is −2 times C's slope in the squared distance.
// The square is multiplied out, so that G meets all features in one product:
//
//	Ċα = a²·Gα − 2a·G(aα) + G(a²α),  tr RĊ = 2⟨a², S1⟩ − 2aᵀSa,  S = R∘G
func (t *Term) addDistanceSlopes(all []Derivative, p Probe) {
	n, columns := t.inputs.Rows, t.scaled.columns
	perField := 1 + 2*columns.Rows
	vectors := linalg.NewDense(p.Weights.Rows*perField, n)
	for field := range p.Weights.Rows {
		block := vectors.RowRange(field*perField, (field+1)*perField)
		copy(block.Row(0), p.Weights.Row(field))
		for f := range columns.Rows {
			floats.MulTo(block.Row(1+2*f), block.Row(0), columns.Row(f))
			floats.MulTo(block.Row(2+2*f), block.Row(1+2*f), columns.Row(f))
		}
	}
	products, traces := t.sweepSlopes(vectors, p)
	for f, input := range t.owners {
		all[input].Trace += traces[f]
		for field := range p.Weights.Rows {
			block, times := products.RowRange(field*perField, (field+1)*perField), all[input].Times.Row(field)
			for i, a := range columns.Row(f) {
				times[i] += a*a*block.Row(0)[i] - 2*a*block.Row(1 + 2*f)[i] + block.Row(2 + 2*f)[i]
			}
		}
	}
}

// sweepSlopes goes through G's upper triangle in strips. It returns G times each vector, and each feature's trace.
func (t *Term) sweepSlopes(vectors linalg.Dense, p Probe) (products linalg.Dense, traces []float64) {
	const height = 32
	n, columns := t.inputs.Rows, t.scaled.columns
	products, traces = linalg.NewDense(vectors.Rows, n), make([]float64, columns.Rows)
	strip, space, above := linalg.NewDense(height, n), linalg.NewDense(2, n), linalg.NewDense(vectors.Rows, height)
	totals, reached := make([]float64, n), make([]float64, columns.Rows)
	for top := 0; top < n; top += height {
		p.Yield.Now()
		bottom := min(top+height, n)
		for i := top; i < bottom; i++ {
			g, s := strip.Row(i - top)[i:], space.Row(0)[i:]
			clear(strip.Row(i - top)[top:i])
			t.distanceSlopes(g, i, s, space.Row(1)[i:])
			floats.MulTo(s, g, p.R.Row(i)[i:])
			floats.Add(totals[i:], s)
			totals[i] += floats.Sum(s)
			linalg.Dots(linalg.AsRow(reached), linalg.AsRow(s), columns.Slice(0, columns.Rows, i, n))
			for f, sum := range reached {
				traces[f] -= 4 * columns.Row(f)[i] * sum
			}
		}
		g, rows := strip.Slice(0, bottom-top, top, n), vectors.Rows
		linalg.MulAdd(products.Slice(0, rows, top, n), vectors.Slice(0, rows, top, bottom), g)
		linalg.Dots(above.Slice(0, rows, 0, g.Rows), vectors.Slice(0, rows, top, n), g)
		for v := range rows {
			floats.Add(products.Row(v)[top:bottom], above.Row(v)[:g.Rows])
		}
	}
	for f := range traces {
		for i, a := range columns.Row(f) {
			traces[f] += 2 * a * a * totals[i]
		}
	}
	return products, traces
}

// distanceSlopes sets g to row i of G, from the diagonal on. It is 0 between equal points.
func (t *Term) distanceSlopes(g []float64, i int, squared, further []float64) {
	const nearest = 1e-10
	t.scaled.distancesFrom(squared, i)
	t.Kernel.ofDistance(floats.ScaleTo(g, 1-slopeStep, squared))
	t.Kernel.ofDistance(floats.ScaleTo(further, 1+slopeStep, squared))
	scale := t.Variance / slopeStep
	for j, s := range squared {
		g[j] = scale * (g[j] - further[j]) / (s + nearest)
	}
}
