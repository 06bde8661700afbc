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

// What a model.Target's Values and Gradients cost for each point.
var (
	valueWork    = Work{Products: 1, Evaluations: 1}
	gradientWork = Work{Products: 2, Evaluations: 1}
)

// refactorise says whether a field's factor that depends on δ must be made again, and notes that it now has been.
func (w *Walker) refactorise(field int) bool {
	for len(w.FactorisedAt) <= field {
		w.FactorisedAt = append(w.FactorisedAt, 0)
	}
	stale := w.FactorisedAt[field] != w.Delta
	w.FactorisedAt[field] = w.Delta
	return stale
}
