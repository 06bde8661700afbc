package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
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
	Yield      linalg.Yield
}

func (p Probe) newDerivative() Derivative {
	return Derivative{Times: linalg.NewDense(p.Weights.Rows, p.Weights.Cols)}
}

// ofRows takes Ċ row by row, from the diagonal on.
func (p Probe) ofRows(setRow func(dst []float64, i int)) Derivative {
	d, n := p.newDerivative(), p.Weights.Cols
	space := make([]float64, n)
	for i := range n {
		p.Yield.Every(rowsBetweenYields, i)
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
func (g *Gram) ByVariance(p Probe) Derivative { return p.ofRows(g.Row) }

// Towards is the derivative along a small step, which leads to another term.
func (g *Gram) Towards(moved *Gram, step float64, p Probe) Derivative {
	here := make([]float64, g.inputs.Rows)
	return p.ofRows(func(dst []float64, i int) {
		moved.Row(dst, i)
		g.Row(here[i:], i)
		floats.Sub(dst, here[i:])
		floats.Scale(1/step, dst)
	})
}

// HasLengthscaleDerivatives says whether ByLengthscales serves the term.
func (g *Gram) HasLengthscaleDerivatives() bool { return g.scaled != nil || g.Kernel.Is(Linear) }

// ByLengthscales has the derivative in the logarithm of each input's lengthscale, for about the cost of one.
func (g *Gram) ByLengthscales(p Probe) []Derivative {
	all := make([]Derivative, g.inputs.Cols)
	for k := range all {
		all[k] = p.newDerivative()
	}
	if g.scaled != nil {
		g.addDistanceDerivatives(all, p)
	} else {
		g.addLinearDerivatives(all, p)
	}
	return all
}

// addLinearDerivatives has Ċ = −2σ²aaᵀ for each feature a.
func (g *Gram) addLinearDerivatives(all []Derivative, p Probe) {
	n := g.inputs.Rows
	squares, reached := make([]float64, g.columns.Rows), make([]float64, g.columns.Rows)
	for i := range n {
		row := p.R.Row(i)[i:]
		linalg.Dots(linalg.AsRow(reached), linalg.AsRow(row), g.columns.Slice(0, g.columns.Rows, i, n))
		for f, a := range g.features.Row(i) {
			squares[f] += a * (2*reached[f] - row[0]*a)
		}
	}
	for f, input := range g.owners {
		a := g.columns.Row(f)
		all[input].Trace -= 2 * g.Variance * squares[f]
		for field := range p.Weights.Rows {
			floats.AddScaled(all[input].Times.Row(field), -2*g.Variance*floats.Dot(a, p.Weights.Row(field)), a)
		}
	}
}

// addDistanceDerivatives has Ċᵢⱼ = Gᵢⱼ(aᵢ − aⱼ)² for each feature a, where G is −2 times C's slope in the squared distance.
// The square is multiplied out, so that G meets all features in one product:
//
//	Ċα = a²·Gα − 2a·G(aα) + G(a²α),  tr RĊ = 2⟨a², S1⟩ − 2aᵀSa,  S = R∘G
func (g *Gram) addDistanceDerivatives(all []Derivative, p Probe) {
	n, columns := g.inputs.Rows, g.scaled.columns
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
	products, traces := g.multiplyByG(vectors, p)
	for f, input := range g.owners {
		all[input].Trace += traces[f]
		for field := range p.Weights.Rows {
			block, times := products.RowRange(field*perField, (field+1)*perField), all[input].Times.Row(field)
			for i, a := range columns.Row(f) {
				times[i] += a*a*block.Row(0)[i] - 2*a*block.Row(1 + 2*f)[i] + block.Row(2 + 2*f)[i]
			}
		}
	}
}

// multiplyByG goes through G's upper triangle in strips. It returns G times each vector, and each feature's trace.
func (g *Gram) multiplyByG(vectors linalg.Dense, p Probe) (products linalg.Dense, traces []float64) {
	const height = 32
	n, columns := g.inputs.Rows, g.scaled.columns
	products, traces = linalg.NewDense(vectors.Rows, n), make([]float64, columns.Rows)
	strip, space, above := linalg.NewDense(height, n), linalg.NewDense(2, n), linalg.NewDense(vectors.Rows, height)
	totals, reached := make([]float64, n), make([]float64, columns.Rows)
	for top := 0; top < n; top += height {
		p.Yield.Now()
		bottom := min(top+height, n)
		for i := top; i < bottom; i++ {
			slopes, s := strip.Row(i - top)[i:], space.Row(0)[i:]
			clear(strip.Row(i - top)[top:i])
			g.rowOfG(slopes, i, s, space.Row(1)[i:])
			floats.MulTo(s, slopes, p.R.Row(i)[i:])
			floats.Add(totals[i:], s)
			totals[i] += floats.Sum(s)
			linalg.Dots(linalg.AsRow(reached), linalg.AsRow(s), columns.Slice(0, columns.Rows, i, n))
			for f, sum := range reached {
				traces[f] -= 4 * columns.Row(f)[i] * sum
			}
		}
		slopes, rows := strip.Slice(0, bottom-top, top, n), vectors.Rows
		linalg.MulAdd(products.Slice(0, rows, top, n), vectors.Slice(0, rows, top, bottom), slopes)
		linalg.Dots(above.Slice(0, rows, 0, slopes.Rows), vectors.Slice(0, rows, top, n), slopes)
		for v := range rows {
			floats.Add(products.Row(v)[top:bottom], above.Row(v)[:slopes.Rows])
		}
	}
	for f := range traces {
		for i, a := range columns.Row(f) {
			traces[f] += 2 * a * a * totals[i]
		}
	}
	return products, traces
}

// rowOfG sets slopes to row i of G, from the diagonal on. It is 0 between equal points.
func (g *Gram) rowOfG(slopes []float64, i int, squared, further []float64) {
	const nearest = 1e-10
	g.scaled.distancesFrom(squared, i)
	g.Kernel.ofDistance(floats.ScaleTo(slopes, 1-differenceStep, squared))
	g.Kernel.ofDistance(floats.ScaleTo(further, 1+differenceStep, squared))
	scale := g.Variance / differenceStep
	for j, s := range squared {
		slopes[j] = scale * (slopes[j] - further[j]) / (s + nearest)
	}
}
