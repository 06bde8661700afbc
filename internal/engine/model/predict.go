package model

import (
	"math"
	"slices"

	"gradlab/internal/linalg"
)

// Predictor gives the latent field at new inputs, given its values at the data's.
type Predictor struct {
	model *Model
	// weights is K*·U/γ, which maps w to the conditional mean.
	weights linalg.Dense
	// SD is the conditional standard deviation at each new input.
	SD []float64
}

// NewPredictor takes new inputs as rows, scaled like the model's.
func (m *Model) NewPredictor(points linalg.Dense, yield linalg.Yield) *Predictor {
	const batch = 8
	gamma := m.Prior.Gamma
	p := &Predictor{m, linalg.NewDense(points.Rows, len(gamma)), make([]float64, points.Rows)}
	products, covariances := m.Prior.basis.newProducts(yield), linalg.NewDense(batch, m.Prior.N)
	// Dividing by a γ near the basis's own rounding would only amplify that rounding.
	floor := 1e-13 * slices.Max(gamma)
	if m.Prior.Single {
		floor *= 1e6
	}

	for top := 0; top < points.Rows; top += batch {
		var es, ds [][]float64
		for i := top; i < min(top+batch, points.Rows); i++ {
			yield.Now()
			m.Covariance.between(covariances.Row(i-top), points.Row(i), m.Inputs)
			es, ds = append(es, p.weights.Row(i)), append(ds, covariances.Row(i-top))
		}
		products.project(es, ds)
		for k, row := range es {
			variance := m.Covariance.varianceAt(points.Row(top + k))
			for j, projected := range row {
				row[j] = 0
				if gamma[j] > floor {
					row[j] = projected / gamma[j]
				}
				variance -= projected * row[j]
			}
			p.SD[top+k] = math.Sqrt(max(variance, 0))
		}
	}
	return p
}

// Conditional gives the mean and sd of the field at new inputs, given draws of it at the data's. Both results have a
// row for each field of each draw. Neither includes the prior mean.
type Conditional func(points linalg.Dense) (means, sds linalg.Dense)

// Conditional takes draws of x, or of w, with each one's θ where that is learnt.
func (m *Model) Conditional(draws [][]float64, areW bool, thetas [][]float64, yield linalg.Yield) Conditional {
	var fields [][]float64
	for _, draw := range draws {
		fields = slices.AppendSeq(fields, slices.Chunk(draw, len(draw)/m.Fields))
	}
	var learnt []Theta
	for _, theta := range thetas {
		for field := range m.Fields {
			learnt = append(learnt, m.FieldTheta(theta, field))
		}
	}
	if learnt != nil {
		return func(points linalg.Dense) (means, sds linalg.Dense) {
			return m.conditionalAt(learnt, fields, points, yield)
		}
	}
	w := m.coordinates(fields, areW, yield)
	return func(points linalg.Dense) (means, sds linalg.Dense) {
		p := m.NewPredictor(points, yield)
		return linalg.Mul(w, p.weights, linalg.Product{TransposeB: true, Yield: yield}), linalg.Dense{Rows: w.Rows, Cols: points.Rows, Data: p.SD}
	}
}

func (m *Model) conditionalAt(thetas []Theta, fields [][]float64, points linalg.Dense, yield linalg.Yield) (means, sds linalg.Dense) {
	means, sds = linalg.NewDense(len(fields), points.Rows), linalg.NewDense(len(fields), points.Rows)
	distances, factors, k := linalg.NewDense(points.Rows, m.Inputs.Rows), m.NewFactors(yield), make([]float64, m.Inputs.Rows)
	for j := range points.Rows {
		yield.Now()
		squaredDistances(distances.Row(j), points.Row(j), m.Inputs)
	}
	c := m.Covariance
	c.Terms = slices.Clone(c.Terms)
	for i, theta := range thetas {
		factor, _ := factors.At(theta, 0).Prior() // a chain only visits a θ that has one
		term, white := m.termAt(theta), slices.Clone(fields[i])
		c.Terms[c.ThetaTerm] = term
		factor.SolveT(white)
		for j := range points.Rows {
			yield.Now()
			if term.byDistance() {
				term.fromSquaredDistances(k, distances.Row(j))
			} else {
				term.between(k, points.Row(j), m.Inputs)
			}
			c.addFixedTerms(k, points.Row(j), m.Inputs)
			factor.SolveT(k)
			means.Row(i)[j], sds.Row(i)[j] = linalg.Dot(k, white), math.Sqrt(max(0, c.varianceAt(points.Row(j))-linalg.Dot(k, k)))
		}
	}
	return means, sds
}

// Means returns a row of conditional means for each draw of a single field.
func (p *Predictor) Means(xs [][]float64) linalg.Dense {
	return linalg.Mul(p.model.coordinates(xs, false, nil), p.weights, linalg.Product{TransposeB: true})
}

// coordinates has a row of w for each draw of a single field.
func (m *Model) coordinates(fields [][]float64, areW bool, yield linalg.Yield) linalg.Dense {
	w := linalg.NewDense(len(fields), len(m.Prior.Gamma))
	ws := make([][]float64, len(fields))
	for i, field := range fields {
		ws[i] = w.Row(i)
		if areW {
			copy(ws[i], field)
		}
	}
	if !areW {
		const batch = 256 // a vector's product is the same in any batch
		products := m.Prior.basis.newProducts(yield)
		for top := 0; top < len(ws); top += batch {
			yield.Now()
			end := min(top+batch, len(ws))
			products.project(ws[top:end], fields[top:end])
		}
	}
	return w
}
