package datasets

import (
	"slices"
	"strings"

	"gradlab/internal/cache"
	"gradlab/internal/engine/model"
	"gradlab/internal/script/density"
	"gradlab/internal/script/syntax"
)

// compiled is a script's family. The last few are kept, since every part of a run asks for it.
type compiled struct{ model.Family }

// Bytes implements cache.Value, roughly.
func (c *compiled) Bytes() int { return 1<<14 + 100*len(c.Source) }

var scripts = cache.New[*compiled](8 << 20)

// Script returns the family that a likelihood's script defines. Where it has no expected(x), Expect leaves the latent
// values as they are, so that plots show those.
func Script(source string) (model.Family, error) {
	c, err := scripts.Get(source, func() (*compiled, error) {
		family, err := density.Likelihood(strings.Clone(source))
		family.Response, family.Scale = model.Numbers, "expected response"
		for i := range family.Parameters {
			family.Parameters[i].Scripted = true
		}
		if family.NoExpect {
			family.Expect, family.Scale = func(model.Observations, [][]float64) {}, "latent value x"
		}
		return &compiled{family}, err
	})
	if err != nil {
		return model.Family{}, err
	}
	return c.Family, nil
}

// AtArgument puts a fault of a column at the place where a script names it.
func AtArgument(source, column string, fault error) error {
	file, _ := syntax.Parse(source) // it has been compiled
	for _, name := range []string{"log_likelihood", "expected", "draw"} {
		if def := file.Function(name); def != nil {
			if at := slices.IndexFunc(def.Params, func(p syntax.Param) bool { return p.Name == column }); at >= 0 {
				return syntax.Errorf(def.Params[at], "%v", fault)
			}
		}
	}
	return fault
}

// Family is the model's likelihood, whether that is built in or a script. It is the zero Family if it is neither.
func (m Model) Family() model.Family {
	if m.Source == "" {
		return model.FamilyNamed(m.Likelihood)
	}
	family, _ := Script(m.Source) // it was compiled before it came into a model
	return family
}

// Family is that of the data set's model. A script is one of two classes if the rows are, and it gives their probability.
func (d *Dataset) Family() model.Family {
	family := d.Model.Family()
	if family.IsScript() && d.Classes != nil && !family.NoExpect && d.expectsProbabilities(family) {
		family.Response, family.Scale = model.TwoClasses, "probability"
	}
	return family
}

func (d *Dataset) expectsProbabilities(family model.Family) bool {
	o := model.Observations{Columns: d.TypicalColumns(), Parameters: map[string]float64{}}
	for _, p := range family.Parameters {
		o.Parameters[p.Name] = p.Default
	}
	expected := []float64{-20, -2, 0, 2, 20}
	family.Expect(o, [][]float64{expected})
	return slices.Min(expected) >= 0 && slices.Max(expected) <= 1
}

// Response is the kind that the rows were read as, which says what built-in likelihoods they can take.
func (d *Dataset) Response() model.ResponseKind {
	switch {
	case d.Source == "":
		return model.FamilyNamed(d.Likelihood).Response
	case d.Grid > 0:
		return model.Counts
	case d.Classes != nil:
		return model.TwoClasses
	}
	return model.Measurements
}
