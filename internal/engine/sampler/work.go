package sampler

// Work counts what the algorithm calls for. That is the same on any machine: a product that a fast path skips
// counts, and a factorisation that only refills a cache does not.
type Work struct {
	// Products are those of U or Uᵀ with a vector. Factorisations are Cholesky's, and an inverse counts as two.
	Products, Factorisations int
	// Evaluations are calls of the likelihood, with or without its gradient.
	Evaluations int
}

// Add adds other work to this.
func (w *Work) Add(other Work) {
	w.Products += other.Products
	w.Factorisations += other.Factorisations
	w.Evaluations += other.Evaluations
}

// What a model.Evaluator's Values and Gradients cost.
var (
	valueWork    = Work{Products: 1, Evaluations: 1}
	gradientWork = Work{Products: 2, Evaluations: 1}
)

// factorisedAt has, for each field, the δ of the factor that the algorithm last called for. It serves only to count costs.
const factorisedAt = "factorised_at"

// hasFactorised says whether the walker has counted a field's factor at its current δ.
func (w *Walker) hasFactorised(field int) bool {
	deltas := w.Vectors[factorisedAt]
	return deltas != nil && deltas[field] == w.Delta
}

// refactorise says whether a field's factor that depends on δ must be made again, and notes that it now has been.
func (w *Walker) refactorise(field, fields int) bool {
	if w.Vectors[factorisedAt] == nil {
		w.Set(factorisedAt, make([]float64, fields))
	}
	stale := !w.hasFactorised(field)
	w.Vectors[factorisedAt][field] = w.Delta
	return stale
}
