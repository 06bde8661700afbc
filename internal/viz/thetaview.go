package viz

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
)

// columns are the places of a named series, of the field that the view shows if it has one for each. A lengthscale may
// have a place for each input.
func (b *Board) columns(s *analysis.Sampler, name string, v View) []int {
	if places := s.ColumnsOf(name, b.field(v)); places != nil {
		return places
	}
	return s.ColumnsOf(name, 0)
}

// column is the one of those for the input that the view shows.
func (b *Board) column(s *analysis.Sampler, name string, v View) int {
	places := b.columns(s, name, v)
	return places[min(len(places)-1, max(0, slices.Index(inputsOf(b.Plan), v.Get(inputControl))))]
}

const inputControl = "input"

// inputsOf names the inputs, if each has a lengthscale of its own.
func inputsOf(p *plan.Plan) (names []string) {
	for _, h := range p.Model.FieldHyperparameters(0) {
		if h.Input != "" {
			names = append(names, h.Input)
		}
	}
	return names
}

// lengthscaleControls are thetaControls with a choice of the input, where each has its own.
func lengthscaleControls(p *plan.Plan) []Control {
	if inputs := inputsOf(p); inputs != nil {
		return append(thetaControls(p), choice(inputControl, "Input", inputs...))
	}
	return thetaControls(p)
}

// symbolIn is a hyperparameter's symbol, with the input that the view shows if it has one.
func symbolIn(v View, h model.Hyperparameter) string {
	if input := v.Get(inputControl); input != "" && h.Name == model.LogLengthscale2.Name {
		return h.Symbol + " of " + shortened(input)
	}
	return h.Symbol
}

func thetaControls(plan *plan.Plan) []Control {
	if plan.Model.Fields == 1 {
		return []Control{layoutControl}
	}
	return []Control{layoutControl, choice("class", "Class", plan.Data.Classes...)}
}

func (b *Board) field(v View) int { return max(0, slices.Index(b.Data.Classes, v.Get("class"))) }
