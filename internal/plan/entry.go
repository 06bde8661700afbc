package plan

import (
	"cmp"
	"maps"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
)

// entry checks one of a draft's samplers, and fills it in.
func (c *checker) entry(d *Draft, place int) (sampler.Definition, engine.Settings) {
	c.sampler = &place
	defer func() { c.sampler = nil }()
	spec, s := &d.Spec, &d.Spec.Samplers[place]

	if s.IsOutside() {
		return engine.Outside(), c.outsideEntry(*spec, s)
	}
	definition := c.definition(*s)
	if s.Chains != nil {
		c.fail("chains", "only an outside entry has a number of its own; give %s the run's chains", s.title())
	}
	d.chooseParameters(s, definition)
	burnIn := *spec.BurnIn
	if d.Given.BurnIn == nil && spec.EqualSeconds == nil { // in equal time, the pilot shares it out
		burnIn = DefaultBurnIn(d.Data.RunDefaults, definition)
	}
	s.BurnIn = c.count("burn_in", s.BurnIn, burnIn, 0, MaxIterations)
	s.Draws = c.count("draws", s.Draws, *spec.Draws, 1, MaxIterations)
	if d.Data.Grid > 0 && definition.CoxDelta > 0 && s.Target == nil {
		s.Delta = or(s.Delta, definition.CoxDelta)
	}
	points := c.points(s, definition)
	c.stepSize(s, definition)
	c.settings(s, definition)
	return definition, engine.Settings{
		Label: s.Label, Seed: *spec.Seed, Options: sampler.Options{Values: s.Settings, Points: points},
		Target: *or(s.Target, 0), Delta: *or(s.Delta, 0), BurnIn: *s.BurnIn, Draws: *s.Draws, FromPrior: spec.Start == StartPrior,
	}
}

func (c *checker) stepSize(s *SamplerSpec, d sampler.Definition) {
	switch {
	case s.Target != nil && s.Delta != nil:
		c.fail("target", "give a target or a delta, not both")
	case !d.HasDelta() && s.Target != nil:
		c.fail("target", "%s has no step size, so it takes no target and no delta", s.title())
	case !d.HasDelta() && s.Delta != nil:
		c.fail("delta", "%s has no step size, so it takes no delta and no target", s.title())
	case s.Delta != nil:
		s.Delta = c.positive("delta", s.Delta, 0)
	case s.Points != nil && s.Target == nil: // the curve is used as it was drawn
	case d.FixedDelta > 0 && s.Target == nil:
		s.Delta = new(d.FixedDelta)
	case d.HasDelta():
		s.Target = or(s.Target, d.Target)
		if inRange := *s.Target > 0 && *s.Target < 1; !inRange {
			c.fail("target", "takes an acceptance rate between 0 and 1, exclusive, not %g", *s.Target)
		}
	}
}

func takesSetting(d sampler.Definition, name string) bool {
	return slices.ContainsFunc(d.Settings, func(own sampler.Setting) bool { return own.Name == name })
}

// settings checks the fields that only some samplers take.
func (c *checker) settings(s *SamplerSpec, d sampler.Definition) {
	for _, name := range slices.Sorted(maps.Keys(s.Settings)) {
		if !takesSetting(d, name) {
			c.fail(name, "%s has no such setting", s.title())
		}
	}
	given := sampler.Options{Values: s.Settings}
	for _, setting := range d.Settings {
		if setting.Choices != nil {
			choose(c, setting.Name, given.Choice(setting), setting.Choices, func(c sampler.Choice) string { return c.Value })
			s.SetSetting(setting.Name, given.Choice(setting))
			continue
		}
		v, meaning := given.Number(setting), cmp.Or(setting.Meaning, "a whole number")
		if inRange := v >= setting.Low && v <= setting.High; !inRange {
			c.fail(setting.Name, "takes %s from %g to %g, not %g", meaning, setting.Low, setting.High, v)
		}
		s.SetSetting(setting.Name, v)
	}
}

// WithStepSize gives one target, or one δ, to every sampler that has a step size.
func (s Spec) WithStepSize(target, delta *float64) (Spec, error) {
	if target == nil && delta == nil {
		return s, nil
	}
	var c checker
	c.stepSize(&SamplerSpec{Target: target, Delta: delta}, sampler.All[0])
	s.Samplers = slices.Clone(s.Samplers)
	for i, entry := range s.Samplers {
		if d, err := entry.Definition(); err == nil && d.HasDelta() {
			s.Samplers[i].Target, s.Samplers[i].Delta = target, delta
		}
	}
	return s, c.err
}
