package engine

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// Limits on a spec.
const (
	MaxChains     = 16
	MaxSamplers   = 24
	MaxIterations = 10_000_000
	DefaultDraws  = 5000
)

// resolver fills in defaults and keeps the first mistake that it meets.
type resolver struct{ err error }

func (r *resolver) fail(field, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(field+": "+format, args...)
	}
}

// or returns a pointer of its own to the given value or the default, so that a resolved spec shares nothing.
func or[T any](given *T, fallback T) *T {
	if given != nil {
		fallback = *given
	}
	return &fallback
}

func (r *resolver) count(field string, given *int, fallback, low, high int) *int {
	v := or(given, fallback)
	if *v < low || *v > high {
		r.fail(field, "takes a whole number from %d to %d, not %d", low, high, *v)
	}
	return v
}

// Beyond these magnitudes, squares and products leave the range of float64.
const smallest, largest = 1e-60, 1e60

func (r *resolver) positive(field string, given *float64, fallback float64) *float64 {
	v := or(given, fallback)
	if inRange := *v >= smallest && *v <= largest; !inRange {
		r.fail(field, "takes a number above 0 (from %g to %g), not %g", smallest, largest, *v)
	}
	return v
}

func (r *resolver) finite(field string, v float64) {
	if inRange := math.Abs(v) <= largest; !inRange {
		r.fail(field, "takes a number from %g to %g, not %g", -largest, largest, v)
	}
}

// within checks a number that may be left out.
func (r *resolver) within(field string, given *float64, meaning string, low, high float64) {
	if given != nil && !(*given >= low && *given <= high) {
		r.fail(field, "takes %s, from %g to %g, not %g", meaning, low, high, *given)
	}
}

// choose finds the named item of a list.
func choose[T any](r *resolver, field, name string, list []T, nameOf func(T) string) (none T) {
	var names []string
	for _, item := range list {
		if nameOf(item) == name {
			return item
		}
		names = append(names, nameOf(item))
	}
	r.fail(field, "%.40q is not one of %s", name, strings.Join(names, ", "))
	return none
}

// CheckPace says what is wrong with a cap on iterations a second.
func CheckPace(pace float64) error {
	if ok := pace == 0 || (pace >= 0.01 && pace <= 1e9); !ok {
		return fmt.Errorf("pace: takes iterations a second from 0.01 to 1e9, or 0 for no cap, not %g", pace)
	}
	return nil
}

// resolve checks a spec and fills in its defaults.
func resolve(spec Spec, data *datasets.Dataset) (Spec, model.Problem, []*Entry, error) {
	r := &resolver{err: CheckPace(spec.Pace)}
	problem := r.problem(&spec.Model, data)
	longBurnIn := data.LongBurnIn
	if spec.BurnIn != nil || spec.EqualSeconds != nil { // in equal time, a longer burn-in is only a handicap
		longBurnIn = nil
	}
	spec.Chains = r.count("chains", spec.Chains, 1, 1, MaxChains)
	spec.BurnIn = r.count("burn_in", spec.BurnIn, data.BurnIn, 0, MaxIterations)
	spec.Draws = r.count("draws", spec.Draws, DefaultDraws, 1, MaxIterations)
	spec.Seed = or(spec.Seed, 1)
	spec.Start = choose(r, "start", cmp.Or(spec.Start, StartDefault), Starts, strings.Clone)
	r.within("equal_seconds", spec.EqualSeconds, "each chain's computing time", 0.001, 86400)
	r.within("until_ess", spec.UntilESS, "an effective sample size", 1, 1e12)
	r.within("max_seconds", spec.MaxSeconds, "each chain's computing time", 0.001, 86400)
	if len(spec.Samplers) == 0 || len(spec.Samplers) > MaxSamplers {
		return spec, problem, nil, fmt.Errorf("samplers: takes from 1 to %d entries, not %d", MaxSamplers, len(spec.Samplers))
	}

	spec.Samplers = slices.Clone(spec.Samplers)
	r.label(spec.Samplers)
	var entries []*Entry
	for i := range spec.Samplers {
		s, path := &spec.Samplers[i], fmt.Sprintf("samplers[%d].", i)
		burnIn, long := longBurnIn[s.Name]
		if !long {
			burnIn = *spec.BurnIn
		}
		s.BurnIn = r.count(path+"burn_in", s.BurnIn, burnIn, 0, MaxIterations)
		s.Draws = r.count(path+"draws", s.Draws, *spec.Draws, 1, MaxIterations)
		entry := &Entry{Label: s.Label, BurnIn: *s.BurnIn, Draws: *s.Draws, Seed: *spec.Seed, FromPrior: spec.Start == StartPrior}
		entry.Sampler = choose(r, path+"name", s.Name, sampler.All, func(d sampler.Definition) string { return d.Name })
		if data.Grid > 0 && entry.Sampler.CoxDelta > 0 && s.Target == nil {
			s.Delta = or(s.Delta, entry.Sampler.CoxDelta)
		}
		r.stepSize(path, s, entry)
		r.options(path, s, entry)
		if entry.Sampler.Learns() {
			entry.Options.ThetaPrior, entry.Options.ThetaStart = r.thetaPrior(&spec.Model, data), thetaStart(data)
		}
		entries = append(entries, entry)
	}
	if spec.Model.ThetaPrior != nil {
		r.thetaPrior(&spec.Model, data) // checked even when no sampler reads it
	}
	return spec, problem, entries, r.err
}

func (r *resolver) problem(m *ModelSpec, data *datasets.Dataset) model.Problem {
	if m.Kernel == "" {
		m.Kernel = data.Kernel
	}
	kernel := choose(r, "model.kernel", m.Kernel, model.Kernels, func(k model.Kernel) string { return k.Name })
	m.Lengthscale = r.positive("model.lengthscale", m.Lengthscale, data.Lengthscale)
	m.Variance = r.positive("model.variance", m.Variance, data.Variance)
	observations := model.Observations{
		Y: data.Y, Exposure: data.Exposure, Offset: data.Offset, Cox: data.Grid > 0, Mean: *or(m.PriorMean, data.PriorMean),
	}
	if data.PriorMean != 0 {
		m.PriorMean = new(observations.Mean)
	}
	if data.Likelihood == "softmax" {
		observations.Classes = len(data.Classes)
	}
	r.finite("model.prior_mean", observations.Mean)
	if data.Likelihood == "gaussian" {
		m.Noise = r.positive("model.noise", m.Noise, data.Noise)
		observations.Noise = *m.Noise
	} else if m.Noise != nil {
		r.fail("model.noise", "only a Gaussian likelihood takes it, and %s has a %s one", data.Name, data.Likelihood)
	}
	return model.Problem{
		Inputs: data.Scaled, Observations: observations, Unit: data.Unit,
		Covariance: model.Covariance{Kernel: kernel, Lengthscale: *m.Lengthscale, Variance: *m.Variance, Jitter: data.Jitter},
		Family:     choose(r, "likelihood", data.Likelihood, model.Families, func(f model.Family) string { return f.Name }),
	}
}

func (r *resolver) stepSize(path string, s *SamplerSpec, entry *Entry) {
	switch {
	case s.Target != nil && s.Delta != nil:
		r.fail(path+"target", "give a target or a delta, not both")
	case !entry.Sampler.HasDelta() && s.Target != nil:
		r.fail(path+"target", "%s has no step size, so it takes no target and no delta", s.Name)
	case !entry.Sampler.HasDelta() && s.Delta != nil:
		r.fail(path+"delta", "%s has no step size, so it takes no delta and no target", s.Name)
	case s.Delta != nil:
		s.Delta = r.positive(path+"delta", s.Delta, 0)
		entry.Delta = *s.Delta
	case entry.Sampler.HasDelta():
		s.Target = or(s.Target, entry.Sampler.Target)
		entry.Target = *s.Target
		if inRange := entry.Target > 0 && entry.Target < 1; !inRange {
			r.fail(path+"target", "takes an acceptance rate between 0 and 1, exclusive, not %g", entry.Target)
		}
	}
}

// A label names a file, so it is kept to characters that are safe in one.
var safeLabel = regexp.MustCompile(`^[\pL\pN][\pL\pN ._=+()-]{0,39}$`)

// label keeps the given labels and numbers the rest: mgrad, mgrad-2.
func (r *resolver) label(samplers []SamplerSpec) {
	taken := map[string]bool{}
	for i, s := range samplers {
		switch field := fmt.Sprintf("samplers[%d].label", i); {
		case s.Label == "":
		case !safeLabel.MatchString(s.Label):
			r.fail(field, "takes up to 40 letters, digits, spaces and ._=+()-, starting with a letter or digit, not %.60q", s.Label)
		case taken[strings.ToLower(s.Label)]:
			r.fail(field, "%q is used twice, and each label must be unique", s.Label)
		}
		taken[strings.ToLower(s.Label)] = true
	}
	for i := range samplers {
		if s := &samplers[i]; s.Label == "" {
			s.Label = s.Name
			for number := 2; taken[s.Label]; number++ {
				s.Label = fmt.Sprint(s.Name, "-", number)
			}
			taken[s.Label] = true
		}
	}
}

// WithStepSize gives one target, or one δ, to every sampler that has a step size.
func (s Spec) WithStepSize(target, delta *float64) (Spec, error) {
	if target == nil && delta == nil {
		return s, nil
	}
	var r resolver
	r.stepSize("", &SamplerSpec{Target: target, Delta: delta}, &Entry{Sampler: sampler.All[0]})
	s.Samplers = slices.Clone(s.Samplers)
	for i, entry := range s.Samplers {
		if d, ok := sampler.Find(entry.Name); ok && d.HasDelta() {
			s.Samplers[i].Target, s.Samplers[i].Delta = target, delta
		}
	}
	return s, r.err
}
