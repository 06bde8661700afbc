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
func (m *Model) NewPredictor(points linalg.Dense) *Predictor {
	const batch = 8
	gamma := m.Prior.Gamma
	p := &Predictor{m, linalg.NewDense(points.Rows, len(gamma)), make([]float64, points.Rows)}
	products, covariances := m.Prior.basis.newProducts(), linalg.NewDense(batch, m.Prior.N)
	// Dividing by a γ near the basis's own rounding would only amplify that rounding.
	floor := 1e-13 * slices.Max(gamma)
	if m.Prior.Single {
		floor *= 1e6
	}

	for top := 0; top < points.Rows; top += batch {
		var es, ds [][]float64
		for i := top; i < min(top+batch, points.Rows); i++ {
			m.Covariance.between(covariances.Row(i-top), points.Row(i), m.Inputs)
			es, ds = append(es, p.weights.Row(i)), append(ds, covariances.Row(i-top))
		}
		products.project(es, ds)
		for k, row := range es {
			variance := m.Covariance.Variance
			for j, projected := range row {
				if row[j] = 0; gamma[j] > floor {
					row[j] = projected / gamma[j]
				}
				variance -= projected * row[j]
			}
			p.SD[top+k] = math.Sqrt(max(variance, 0))
		}
	}
	return p
}

// Means returns a row of conditional means for each draw of a field. Neither includes the prior mean.
func (p *Predictor) Means(xs [][]float64) linalg.Dense {
	w := linalg.NewDense(len(xs), p.weights.Cols)
	ws := make([][]float64, len(xs))
	for i := range ws {
		ws[i] = w.Row(i)
	}
	p.model.Prior.basis.newProducts().project(ws, xs)
	return linalg.Mul(w, p.weights, linalg.Product{TransposeB: true})
}
