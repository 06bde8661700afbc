package plan

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/phrase"
	"gradlab/internal/trace"
)

// Limits on a spec.
const (
	MaxChains     = 16
	MaxSamplers   = 24
	MaxIterations = trace.MaxDraws
	DefaultDraws  = trace.DefaultDraws
)

// Draft is a checked spec. Its prior has not been decomposed, so it has cost next to nothing.
type Draft struct {
	// Spec has its defaults filled in. Given is as it was asked for.
	Spec, Given Spec
	Data        *datasets.Dataset
	Problem     model.Problem
	// Samplers and Settings have an element for each of the spec's entries.
	Samplers []sampler.Definition
	Settings []engine.Settings
}

// CheckPace says what is wrong with a cap on iterations a second.
func CheckPace(pace float64) error {
	if ok := pace == 0 || (pace >= 0.01 && pace <= 1e9); !ok {
		return Mistake("pace", "takes iterations a second from 0.01 to 1e9, or 0 for no cap, not %g", pace)
	}
	return nil
}

// Check fills in a spec's defaults from its data, or if that is nil, from the built-in data set that it names.
// Every error is a mistake in the spec.
func Check(given Spec, data *datasets.Dataset) (*Draft, error) {
	if data == nil {
		var err error
		if data, err = datasets.Load(given.Dataset); err != nil {
			return nil, err
		}
	}
	if side := given.Grid; side != nil {
		if data.Grid == 0 {
			return nil, Mistake("grid", "only a point pattern has one, and %s is not one", data.Name)
		} else if !slices.Contains(data.CoarserGrids(), *side) {
			var sides []string
			for _, allowed := range data.CoarserGrids() {
				sides = append(sides, strconv.Itoa(allowed))
			}
			return nil, Mistake("grid", "takes a side that divides the data set's, one of %s, not %d", phrase.And(sides), *side)
		}
		data = data.OnGrid(*side)
	}
	data, err := given.Model.rowsFor(data)
	if err != nil {
		return nil, err
	}
	d, c := &Draft{Spec: given, Given: given, Data: data}, &checker{err: CheckPace(given.Pace)}
	spec := &d.Spec
	d.Problem = c.problem(&spec.Model, data, given.AllLearn())
	if c.err != nil {
		return nil, c.err
	}
	spec.MaxDraws = c.maxDraws(given, d.Problem, data)
	spec.Chains = c.count("chains", spec.Chains, 1, 1, MaxChains)
	spec.BurnIn = c.count("burn_in", spec.BurnIn, data.BurnIn, 0, MaxIterations)
	spec.Draws = c.count("draws", spec.Draws, DefaultDraws, 1, MaxIterations)
	spec.Seed = or(spec.Seed, 1)
	spec.Start = choose(c, "start", cmp.Or(spec.Start, StartDefault), Starts, strings.Clone)
	c.within("equal_seconds", spec.EqualSeconds, "each chain's computing time", 0.001, 86400)
	c.within("until_ess", spec.UntilESS, "an effective sample size", 1, 1e12)
	c.within("max_seconds", spec.MaxSeconds, "each chain's computing time", 0.001, 86400)
	if len(spec.Samplers) == 0 || len(spec.Samplers) > MaxSamplers {
		return nil, Mistake("samplers", "takes from 1 to %d entries, not %d", MaxSamplers, len(spec.Samplers))
	}

	c.lengthsOfOurs(given)
	spec.Samplers = slices.Clone(spec.Samplers)
	c.label(spec.Samplers)
	for i := range spec.Samplers {
		definition, settings := c.entry(d, i)
		d.Samplers, d.Settings = append(d.Samplers, definition), append(d.Settings, settings)
	}
	c.theta(d)
	if c.err != nil {
		return nil, c.err
	}
	return d, nil
}

// CheckModel says what is wrong with a model for a data set, whatever the samplers.
func CheckModel(m ModelSpec, data *datasets.Dataset) error {
	data, err := m.rowsFor(data)
	if err != nil {
		return err
	}
	var c checker
	c.problem(&m, data, false)
	return c.err
}

// maxDraws has a default only on a user's table, when the spec sets no length. The samplers share an allowance
// of draws and of values of x, so that one that will never converge does not hold up the answer.
func (c *checker) maxDraws(given Spec, p model.Problem, data *datasets.Dataset) *int {
	const values, draws, fewest = 80_000_000, 200_000, 2 * DefaultDraws
	if given.MaxDraws != nil {
		return c.count("max_draws", given.MaxDraws, 0, 1, MaxIterations)
	}
	ours := given.Ours()
	hasDraws := given.Draws != nil || slices.ContainsFunc(ours, func(s SamplerSpec) bool { return s.Draws != nil })
	if hasDraws || len(ours) == 0 || given.GoesOn() || given.EqualSeconds != nil || !datasets.IsOwn(data.Name) || data.SettingsOf != "" {
		return nil
	}
	allowance := min(draws, values/(p.Inputs.Rows*p.Observations.Fields())) / len(ours)
	return new(max(allowance/1000*1000, fewest))
}
