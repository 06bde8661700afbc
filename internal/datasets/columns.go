package datasets

import (
	"slices"

	"gradlab/internal/engine/model"
)

// UsedSources are the inputs as a user counts them: the columns of the file that the model may use.
func (d *Dataset) UsedSources() []Source {
	return slices.DeleteFunc(slices.Clone(d.Sources), Source.Unused)
}

// ForEveryIndicator turns a lengthscale for each of the UsedSources into one for each of the model's inputs.
// It returns a list of any other length as it is.
func (d *Dataset) ForEveryIndicator(lengthscales []float64) (all []float64) {
	if len(lengthscales) == 0 || len(lengthscales) != len(d.UsedSources()) {
		return lengthscales
	}
	for _, source := range d.Sources {
		lengthscale := float64(model.Idle)
		if !source.Unused() {
			lengthscale, lengthscales = lengthscales[0], lengthscales[1:]
		}
		all = append(all, slices.Repeat([]float64{lengthscale}, source.InputCount())...)
	}
	return all
}
