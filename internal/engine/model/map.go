package model

import "gradlab/internal/linalg"

// Map multiplies by a fixed matrix M, such as U, and by its transpose. It serves one goroutine.
type Map struct {
	products products
	// rowByRow lets Pass go through M a block of rows at a time.
	rowByRow bool
	// These lists of one are kept so that a product allocates nothing.
	xs, ws, es, ds [1][]float64
}

// NewMap takes the matrix's columns as rows.
func (e *Evaluator) NewMap(columns linalg.Dense, single bool) *Map {
	return &Map{products: newDenseBasis(columns, single).newProducts(e.Yield), rowByRow: e.Model.Family.RowByRow}
}

// Lift sets each x to Mw, in one pass over M.
func (m *Map) Lift(xs, ws [][]float64) { m.products.lift(xs, ws) }

// LiftOne sets x to Mw.
func (m *Map) LiftOne(x, w []float64) {
	m.xs[0], m.ws[0] = x, w
	m.Lift(m.xs[:], m.ws[:])
}

// Project sets each e to Mᵀd, in one pass over M.
func (m *Map) Project(es, ds [][]float64) { m.products.project(es, ds) }

// ProjectOne sets e to Mᵀd.
func (m *Map) ProjectOne(e, d []float64) {
	m.es[0], m.ds[0] = e, d
	m.Project(m.es[:], m.ds[:])
}

// Pass lifts w to x, and then projects d to e. In between it has d set from x: a block of rows at a time if the
// likelihood allows that, so that M is read once, and otherwise all at once.
func (m *Map) Pass(x, w, e, d []float64, between func(top, bottom int)) {
	if fused, ok := m.products.(fusedProducts); ok && m.rowByRow {
		m.xs[0], m.ws[0], m.es[0], m.ds[0] = x, w, e, d
		fused.liftAndProject(m.xs[:], m.ws[:], m.es[:], m.ds[:], between)
		return
	}
	m.LiftOne(x, w)
	between(0, len(x))
	m.ProjectOne(e, d)
}
