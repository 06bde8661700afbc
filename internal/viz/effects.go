package viz

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/predict"
)

// mostImportant stands for the column that matters most. A name in brackets is unlikely to be a column's.
const mostImportant = "(the most important)"

func hasFactors(of *plan.Plan) bool { return predict.Factors(of.Data) != nil }

var effectPlot = answer(Plot{
	Name: "effect", Title: "An input's effect",
	Help: "The expected response as one input moves, with its 95% band. Every other input is held at its median, or at its most common " +
		"category. The ticks below mark the data, and the curve is a guess where they are few. It shows association, not cause.",
	Controls: func(of *plan.Plan) []Control {
		names := []string{mostImportant}
		for _, f := range predict.Factors(of.Data) {
			names = append(names, f.Name)
		}
		if len(names) == 2 {
			return nil
		}
		return []Control{choice("effect", "Input", names...)}
	},
}, hasFactors, func(b *Board, s *analysis.Sampler, v View) (f Figure, err error) {
	factors := predict.Factors(b.Data)
	chosen := factors[max(0, slices.IndexFunc(factors, func(f predict.Factor) bool { return f.Name == v.Get("effect") }))]
	if v.Get("effect") == mostImportant && len(factors) > 1 {
		importances, err := s.Fit().Importances(nil)
		if err != nil {
			return f, err
		}
		chosen = importances[0].Factor
	}
	err = s.Fit().Effects([]predict.Factor{chosen}, nil, func(e predict.Effect) error {
		f = b.effectFigure(e, len(factors) > 1)
		return nil
	})
	return f, err
})

func (b *Board) effectFigure(e predict.Effect, amongOthers bool) Figure {
	f, reach := Figure{X: b.factorAxis(e)}, spanOf()
	for field := range b.Model.Fields {
		var mean, lower, upper Values
		for _, estimates := range e.Estimates {
			r := estimates[field].Response
			mean, lower, upper = append(mean, r.Mean), append(lower, r.Lower), append(upper, r.Upper)
		}
		reach.include(slices.Concat(lower, upper)...)
		style, label := answerStyle, "mean, with its 95% band"
		if b.Model.Fields > 1 {
			style, label = Style{Colour: palette[(3*field)%len(palette)], Dash: patterns[field%len(patterns)], Width: 2}, shortened(b.className(field))
		}
		if e.Levels == nil && len(e.At) > 2 {
			f.add(Mark{Kind: Band, Style: style.Solid(0, 0.2), X: e.At, Y: lower, Z: upper}, Mark{Kind: Line, Style: style, X: e.At, Y: mean, Label: label})
			continue
		}
		// Classes stand side by side at each category.
		shift := (f.X.Max - f.X.Min) / float64(len(e.At)) * 0.5 * ((float64(field)+0.5)/float64(b.Model.Fields) - 0.5)
		bars, x := Mark{Kind: Line, Style: style.Solid(3, 0.5)}, mapped(e.At, func(at float64) float64 { return at + shift })
		for k, at := range x {
			bars.X, bars.Y = append(bars.X, at, at, math.NaN()), append(bars.Y, lower[k], upper[k], math.NaN())
		}
		f.add(bars, Mark{Kind: Points, Style: style.Solid(4.5, 0), X: x, Y: mean, Label: label})
	}
	if e.Levels == nil {
		f.add(Mark{Kind: Rug, Style: Style{Colour: Muted, Width: 1, Alpha: 0.5}, X: mapped(pick(b.Data.Column(e.First), b.someRows()), e.Unwrapped)})
	}
	f.Y = b.responseAxis(b.expectedTitle(), reach, 0.06)
	switch {
	case !b.uses(e.Factor):
		f.Note = "The model leaves this input out, so its effect is flat."
	case amongOthers:
		f.Note = "The other inputs are at their typical values."
	}
	f.Alt = fmt.Sprintf("The %s against %s. With its band it ranges from %s.", f.Y.Title, e.Name, b.responseRange(reach))
	return f
}

func (b *Board) uses(f predict.Factor) bool {
	for level := range max(1, len(f.Levels)) {
		if b.Model.Covariance.Uses(f.First + level) {
			return true
		}
	}
	return false
}

// expectedTitle names what the family's Expect gives.
func (b *Board) expectedTitle() string {
	switch {
	case b.Model.Family.Response == model.TwoClasses:
		return "probability of " + shortened(b.className(1))
	case b.Model.Family.IsScript() && !b.Model.Family.NoExpect:
		return "expected " + b.observedTitle()
	case b.Model.Family.Response == model.Measurements, b.Model.Family.Response == model.Counts && b.Data.Grid == 0, b.Model.Family.Response == model.Successes:
		return "expected " + b.observedTitle()
	}
	return b.Model.Family.Scale
}

func (b *Board) factorAxis(e predict.Effect) Axis {
	if e.Levels == nil && len(e.At) > 2 {
		return b.inputAxis(e.First, spanOf(e.At), 0.01)
	} else if e.Levels == nil {
		return b.inputAxis(e.First, spanOf(e.At), 0.5)
	}
	const mostLabels = 12
	axis := Axis{Title: e.Name, Min: -0.5, Max: float64(len(e.Levels)) - 0.5}
	for k := 0; k < len(e.Levels); k += 1 + (len(e.Levels)-1)/mostLabels {
		axis.Ticks = append(axis.Ticks, Tick{float64(k), shortened(e.Levels[k])})
	}
	return axis
}

var importancePlot = answer(Plot{
	Name: "importance", Title: "Which inputs matter",
	Help: "How far the latent value x moves when one input is shuffled among the rows, with a 95% interval. For an input that acts by itself, " +
		"that is the standard deviation of its effect. Inputs that go together can share the credit, or one can take it all.",
}, func(of *plan.Plan) bool { return len(predict.Factors(of.Data)) > 1 }, func(b *Board, s *analysis.Sampler, _ View) (Figure, error) {
	const mostShown = 12
	all, err := s.Fit().Importances(nil)
	if err != nil {
		return Figure{}, err
	}
	var names, described []string
	var intervals []predict.Interval
	idle := 0
	for k, importance := range all {
		if !b.uses(importance.Factor) {
			idle++
		}
		if k < mostShown {
			names, intervals = append(names, importance.Name), append(intervals, importance.Interval)
			described = append(described, importance.Name+" "+number(importance.Mean))
		}
	}
	scale := map[model.ResponseKind]string{model.Measurements: "in " + b.Data.ResponseName, model.Counts: "in the log rate"}[b.Model.Family.Response]
	if b.Model.Family.IsScript() {
		scale = "in the latent value x"
	}
	f := intervalRows("typical change "+cmp.Or(scale, "in the log odds"), names, intervals)
	if len(all) > mostShown {
		f.Note = fmt.Sprintf("The first %d of %d. ", mostShown, len(all))
	}
	if idle > 0 {
		f.Note += fmt.Sprintf("The model leaves out %s, for which no effect was found.", english.Plural(idle, "input", ""))
	}
	f.Alt = "The inputs, the most important first: " + strings.Join(described, ", ") + "."
	return f, nil
})
