package viz

import (
	"fmt"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
)

var tracePlot = Plot{
	Name: "trace", Title: "Log-likelihood f(x)", Section: Overview, Zooms: true,
	Help: "Each line is a chain. One that mixes well looks like a thick, level band; one that wanders has made few " +
		"independent draws. Burn-in is shaded. Drag across any trace to zoom them all, and double-click to zoom out.",
	Controls: func(*engine.Plan) []Control { return []Control{layoutControl} },
	Build: func(b *Board, v View) Figure {
		return b.traces(v, b.Samplers, "f(x)", func(log *summary.Log, w window) (iterations, values []float64, err error) {
			f := log.Traces().F
			iterations, values = w.sample(len(f), func(t int) float64 { return f[t] })
			return iterations, values, nil
		})
	},
}

func componentControl(plan *engine.Plan) Control {
	return Control{Name: "component", Label: "i", Kind: Whole, Default: "1", Min: 1, Max: float64(plan.Model.N())}
}

var componentPlot = Plot{
	Name: "component", Title: "One component xᵢ", Section: Overview, Zooms: true,
	Help: "The latent value at row i of the data. Every sampler should settle on the same band; they differ in how fast " +
		"they cross it. Burn-in is shaded, and stored thinned.",
	Controls: func(plan *engine.Plan) []Control { return []Control{componentControl(plan), layoutControl} },
	Build: func(b *Board, v View) Figure {
		i := int(v.number("component"))
		return b.traces(v, b.Samplers, fmt.Sprintf("x[%d]", i), func(log *summary.Log, w window) ([]float64, []float64, error) {
			return log.Component(i-1, w.from, w.to, w.step)
		})
	},
}
