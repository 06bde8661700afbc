package viz

import (
	"fmt"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

var tracePlot = Plot{
	Name: "trace", Title: "Log-likelihood f(x)", Section: Overview, Zooms: true,
	Help: "Each column of pixels spans a chain's lowest and highest value there, and each chain has a tint of its own. Chains that " +
		"mix well fill one thick, level band; threads that wander have made few independent draws. Burn-in is shaded. Drag across " +
		"any trace to zoom them all, and double-click to zoom out.",
	Controls: func(*plan.Plan) []Control { return []Control{layoutControl} },
	Build: func(b *Board, v View) Figure {
		return b.traces(v, b.Samplers, "f(x)", logLikelihoods)
	},
}

func logLikelihoods(_ *analysis.Sampler, log *record.Log, w window) (*envelope, error) {
	return w.envelopeOf(log.Traces().F), nil
}

func componentControl(plan *plan.Plan, name string) Control {
	return Control{Name: name, Label: "i", Kind: Whole, Default: "1", Min: 1, Max: float64(plan.Model.N())}
}

var componentPlot = Plot{
	Name: "component", Title: "One component xᵢ", Section: Overview, Zooms: true,
	Help: "The latent value at row i of the data. Every sampler should settle on the same band; they differ in how fast " +
		"they cross it. Burn-in is shaded, and looks thinner since it is stored thinned.",
	Controls: func(plan *plan.Plan) []Control { return []Control{componentControl(plan, "component"), layoutControl} },
	Build: func(b *Board, v View) Figure {
		i := int(v.number("component"))
		name := fmt.Sprintf("x[%d]", i)
		axis := func(reach span) Axis { return b.latentAxis(name, reach, traceMargin) }
		return b.tracesOn(axis, v, b.Samplers, name, func(_ *analysis.Sampler, log *record.Log, w window) (*envelope, error) {
			const enough = 256 // draws for a column: more would hardly widen it
			iterations, values, err := log.Component(i-1, w.from, w.to, max(1, w.step/enough))
			e := &envelope{window: w}
			for k, value := range values {
				e.add(int(iterations[k])-1, value)
			}
			return e, err
		})
	},
}
