package plan

import (
	"cmp"
	"slices"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
)

// Sweep is a setting that a series of runs goes through.
type Sweep struct {
	Name, Title string
	// OfModel says that each run has another posterior. Such settings go by factors.
	OfModel bool
	// Drafts has a run for each of its values.
	Drafts func(*Draft) ([]*Draft, error)
	// At is its value in a run.
	At func(*Plan) float64
}

// Sweeps lists them.
var Sweeps = []Sweep{
	{Name: "target", Title: "δ-target", Drafts: overTargets, At: func(p *Plan) float64 { return p.Entries[0].Target }},
	overDial(NoiseDial, 0.01, 0.03, 0.1, 0.3, 1, 3, 10),
	overDial(LengthscaleDial, 0.25, 0.4, 0.63, 1, 1.6, 2.5, 4),
	{Name: "grid", Title: "side of the grid", OfModel: true, Drafts: overGrids, At: func(p *Plan) float64 { return float64(p.Data.Grid) }},
	{Name: sampler.Exponent.Name, Title: "precond's p", Drafts: overExponents, At: exponentOf},
}

// Moves says whether the setting is one of a sampler's own. A sweep of the target takes only scripts that have a δ.
func (s Sweep) Moves(name string) bool {
	d, _ := sampler.Find(name)
	if s.Name == sampler.Exponent.Name {
		return takesExponent(d)
	}
	return !s.OfModel && (d.HasDelta() || name == script.Name)
}

// SweepNamed returns the sweep of a name. No name is the first.
func SweepNamed(name string) (Sweep, error) {
	var c checker
	sweep := choose(&c, "over", cmp.Or(name, Sweeps[0].Name), Sweeps, func(s Sweep) string { return s.Name })
	return sweep, c.err
}

// SweepOf returns the first sweep whose setting differs between some runs, or else the first of all.
func SweepOf(plans []*Plan) Sweep {
	return Sweeps[max(0, slices.IndexFunc(Sweeps, func(s Sweep) bool {
		return slices.ContainsFunc(plans, func(p *Plan) bool { return s.At(p) != s.At(plans[0]) })
	}))]
}

// AtEachTarget returns the spec at each target from 0.1 to 0.9.
func (s Spec) AtEachTarget() (specs []Spec, err error) {
	if slices.ContainsFunc(s.Samplers, func(entry SamplerSpec) bool {
		d, err := entry.Definition()
		return err == nil && !d.HasDelta()
	}) {
		return nil, Mistake("samplers", "a sweep of the δ-target takes only samplers that have a step size to tune")
	}
	for tenths := 1; tenths <= 9; tenths++ {
		at, err := s.WithStepSize(new(float64(tenths)/10), nil)
		if err != nil {
			return nil, err
		}
		specs = append(specs, at)
	}
	return specs, nil
}

// draftsAt makes one for each value, or none.
func draftsAt[T any](values []T, draft func(T) (*Draft, error)) (drafts []*Draft, err error) {
	for _, value := range values {
		d, err := draft(value)
		if err != nil {
			return nil, err
		}
		drafts = append(drafts, d)
	}
	return drafts, nil
}

func overTargets(d *Draft) ([]*Draft, error) {
	specs, err := d.Given.AtEachTarget()
	if err != nil {
		return nil, err
	}
	return draftsAt(specs, func(spec Spec) (*Draft, error) { return Check(spec, d.Data) })
}

func overDial(dial Dial, factors ...float64) Sweep {
	drafts := func(d *Draft) ([]*Draft, error) {
		if dial.Of(d.Spec.Model) == 0 {
			return nil, Mistake("dataset", "the model of %s has no %s to sweep; choose one that has, such as motorcycle", d.Data.Title(), dial.Title)
		}
		return draftsAt(factors, func(factor float64) (*Draft, error) { return d.Turned(map[string]float64{dial.Name: factor}) })
	}
	return Sweep{Name: dial.Name, Title: dial.Title + " " + dial.Symbol, OfModel: true, Drafts: drafts, At: func(p *Plan) float64 { return dial.Of(p.Spec.Model) }}
}

// overGrids goes up to the data set's own.
func overGrids(d *Draft) ([]*Draft, error) {
	const coarsest, most = 4, 7
	sides := slices.DeleteFunc(d.Data.CoarserGrids(), func(side int) bool { return side < coarsest })
	if len(sides) < 2 {
		return nil, Mistake("dataset", "%s has no grid whose cells can be merged; choose a point pattern, such as cox-32", d.Data.Title())
	}
	return draftsAt(sides[max(0, len(sides)-most):], func(side int) (*Draft, error) {
		spec := d.Given
		spec.Grid = &side
		return Check(spec, d.Data)
	})
}

func takesExponent(d sampler.Definition) bool { return takesSetting(d, sampler.Exponent.Name) }

func overExponents(d *Draft) ([]*Draft, error) {
	if !slices.ContainsFunc(d.Samplers, takesExponent) {
		return nil, Mistake("samplers", "a sweep of p needs precond among them")
	}
	return draftsAt([]float64{0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1}, func(p float64) (*Draft, error) {
		spec := d.Given
		spec.Samplers = slices.Clone(spec.Samplers)
		for i, definition := range d.Samplers {
			if takesExponent(definition) {
				spec.Samplers[i].SetSetting(sampler.Exponent.Name, p)
			}
		}
		return Check(spec, d.Data)
	})
}

func exponentOf(p *Plan) float64 {
	for _, e := range p.Entries {
		if takesExponent(e.Sampler) {
			return e.Options.Number(sampler.Exponent)
		}
	}
	return 0
}
