package challenge

import (
	"fmt"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// MostProducts is what a script's step may take on average. A curve's takes 2.
const MostProducts = 50

// spent names the vector that has a chain's products so far.
const spent = "products_spent"

// meter charges a script for its own arithmetic, or it could run a whole chain inside each step for nothing.
type meter struct {
	sampler.Transition
	// perProduct is the operations that count as one product: those of n passes over a vector of n, at four numbers each.
	perProduct int
}

func metered(d sampler.Definition) sampler.Definition {
	plain := d.New
	d.New = func(e *model.Evaluator, o sampler.Options) sampler.Transition {
		return meter{plain(e, o), e.Model.N() * e.Model.N() / 4}
	}
	return d
}

func (m meter) Start(w *sampler.Walker) {
	m.Transition.Start(w)
	w.Set(spent, []float64{0})
}

// Step rounds the charge down, so a few operations on vectors are free, as the Rival's are.
func (m meter) Step(w *sampler.Walker) {
	total := w.Vectors[spent]
	if total[0] > MostProducts*(BurnIn+Draws) {
		w.Report.Failure = fmt.Errorf("its steps take more than %d products each, which is the most that the challenge allows", MostProducts)
		return
	}
	m.Transition.Step(w)
	w.Report.Products += w.Report.Operations / m.perProduct
	total[0] += float64(w.Report.Products)
}
