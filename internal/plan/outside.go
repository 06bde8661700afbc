package plan

import (
	"cmp"
	"slices"

	"gradlab/internal/engine"
)

// IsOutside says whether another program makes the entry's draws.
func (s SamplerSpec) IsOutside() bool { return s.Name == engine.OutsideName }

// HasOutside says whether any entry is an outside one.
func (s Spec) HasOutside() bool { return slices.ContainsFunc(s.Samplers, SamplerSpec.IsOutside) }

// Ours returns the entries whose draws gradlab makes.
func (s Spec) Ours() []SamplerSpec {
	return slices.DeleteFunc(slices.Clone(s.Samplers), SamplerSpec.IsOutside)
}

// ChainsOf counts an entry's chains. Only an outside entry may have another number than the run.
func (p *Plan) ChainsOf(e *engine.Entry) int { return cmp.Or(e.OwnChains, p.Chains) }

// outsideEntry checks one, and fills it in. The run's burn-in is for our samplers, since most programs leave theirs out.
func (c *checker) outsideEntry(spec Spec, s *SamplerSpec) engine.Settings {
	for _, field := range []struct {
		name  string
		given bool
	}{{"target", s.Target != nil}, {"delta", s.Delta != nil}, {"source", s.Source != ""}, {"points", s.Points != nil}} {
		if field.given {
			c.fail(field.name, "%s is an outside entry, whose draws another program makes, so it takes only label, chains, burn_in and draws", s.title())
		}
	}
	c.settings(s, engine.Outside())
	s.Chains = c.count("chains", s.Chains, *spec.Chains, 1, MaxChains)
	s.BurnIn = c.count("burn_in", s.BurnIn, 0, 0, MaxIterations)
	s.Draws = c.count("draws", s.Draws, *spec.Draws, 1, MaxIterations)
	return engine.Settings{Label: s.Label, Seed: *spec.Seed, OwnChains: *s.Chains, BurnIn: *s.BurnIn, Draws: *s.Draws}
}

// lengthsOfOurs refuses the fields that decide how long our samplers run, in a spec that has none.
func (c *checker) lengthsOfOurs(given Spec) {
	for _, field := range []struct {
		name  string
		given bool
	}{
		{"equal_seconds", given.EqualSeconds != nil}, {"until_ess", given.UntilESS != nil},
		{"max_seconds", given.MaxSeconds != nil}, {"max_draws", given.MaxDraws != nil},
	} {
		if field.given && len(given.Ours()) == 0 {
			c.fail(field.name, "applies to gradlab's own samplers, and this run has outside entries alone; leave it out, or add one of ours")
		}
	}
}
