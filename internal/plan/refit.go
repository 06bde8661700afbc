package plan

import (
	"cmp"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// Refit says whether a spec asks for numbers that its data set does not have, and under which constraints to fit them.
//
// A model that was chosen on evidence is chosen again, given whatever the spec changes. Any other keeps its numbers,
// and needs a fit only for a new form: a sum, a kernel that is not of distance, a lengthscale for each input, or a likelihood.
func Refit(spec Spec, data *datasets.Dataset) (asked datasets.Constraints, needed bool) {
	if data.Provisional {
		return data.Asked, true
	}
	c := spec.Constraints()
	if data.Chosen {
		return c.Over(data.Asked), c.Learnt || departs(c, data)
	}
	kept := datasets.Constraints{Kernel: data.Terms.Sum(), PriorMean: &data.PriorMean, Likelihood: data.Likelihood, Source: data.Source, Parameters: data.Parameters}
	kernels, _ := model.KernelsOf(cmp.Or(c.Kernel, kept.Kernel)) // Check refuses a wrong one
	newForm := len(kernels) > 1 || (len(kernels) == 1 && !kernels[0].Isotropic()) || (c.Each && !spec.AllLearn())
	if !newForm {
		kept.Terms = data.Terms
	}
	return c.Over(kept), newForm || otherLikelihood(c, data)
}

// departs says whether anything that is set differs from the data set's own model.
func departs(c datasets.Constraints, data *datasets.Dataset) bool {
	for place, given := range c.Terms {
		if place >= len(data.Terms) || termDeparts(given, data.Terms[place]) {
			return true
		}
	}
	for name, value := range c.Parameters {
		if value != data.Parameters[name] {
			return true
		}
	}
	season := data.Terms.Season()
	return (c.Each && !data.Asked.Each) || differs(c.Kernel, data.Terms.Sum()) || otherLikelihood(c, data) ||
		differs(c.Period, season.Period) || differs(c.Along, data.InputNames[season.Along]) || (c.PriorMean != nil && *c.PriorMean != data.PriorMean)
}

func otherLikelihood(c datasets.Constraints, data *datasets.Dataset) bool {
	return differs(c.Likelihood, data.Likelihood) || differs(c.Source, data.Source)
}

func termDeparts(given, own model.Term) bool {
	return differs(given.Variance, own.Variance) ||
		(given.Lengthscale != 0 && (given.Lengthscale != own.Lengthscale || own.Lengthscales != nil)) ||
		(given.Lengthscales != nil && !slices.Equal(given.Lengthscales, own.Lengthscales))
}

// differs takes a zero for a value that is not given.
func differs[T comparable](given, own T) bool { return cmp.Or(given, own) != own }
