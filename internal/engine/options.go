package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// The proposals on θ.
const (
	RandomWalk = "random-walk"
	Langevin   = "langevin"
)

// options resolves the settings that only some samplers take.
func (r *resolver) options(path string, s *SamplerSpec, entry *Entry) {
	takes := func(field string, given bool) bool {
		taken := slices.Contains(entry.Sampler.Takes, field)
		if given && !taken {
			r.fail(path+field, "%s has no such setting", s.Name)
		}
		return taken
	}
	if takes("p", s.P != nil) {
		s.P = or(s.P, 0.5)
		entry.Options.Exponent = *s.P
		if inRange := *s.P >= 0 && *s.P <= 1; !inRange {
			r.fail(path+"p", "takes an exponent from 0 to 1, not %g", *s.P)
		}
	}
	if takes("latent_steps", s.LatentSteps != nil) {
		s.LatentSteps = r.count(path+"latent_steps", s.LatentSteps, 1, 1, 100)
		entry.Options.LatentSteps = *s.LatentSteps
	}
	if takes("theta_proposal", s.ThetaProposal != "") {
		s.ThetaProposal = cmp.Or(s.ThetaProposal, RandomWalk)
		entry.Options.Langevin = choose(r, path+"theta_proposal", s.ThetaProposal, []string{RandomWalk, Langevin}, strings.Clone) == Langevin
	}
}

// thetaPrior defaults to N(0, 1) on both elements, with the variance in the units of the data.
func (r *resolver) thetaPrior(m *ModelSpec, data *datasets.Dataset) (prior sampler.ThetaPrior) {
	given := *or(m.ThetaPrior, ThetaPriorSpec{})
	pair := func(field string, given []float64, fallback model.Theta, low float64) model.Theta {
		if given == nil {
			return fallback
		}
		if ok := len(given) == 2 && slices.Min(given) >= low && slices.Max(given) <= 200; !ok {
			r.fail("model.theta_prior."+field, "takes two numbers from %g to 200, for log ℓ² and log σ²", low)
			return fallback
		}
		return model.Theta(given)
	}
	prior.Mean = pair("mean", given.Mean, ThetaPriorMean(data.Settings), -200)
	prior.SD = pair("sd", given.SD, model.Theta{1, 1}, 1e-6)
	m.ThetaPrior = &ThetaPriorSpec{prior.Mean[:], prior.SD[:]}
	return prior
}

// ThetaPriorMean is the default for a data set.
func ThetaPriorMean(s datasets.Settings) model.Theta {
	return model.Theta{2 * math.Log(cmp.Or(s.InputUnit, 1)), math.Log(cmp.Or(s.Unit, 1))}
}

// thetaStart has σ²ₓ of one unit, and ℓ the geometric mean of 0.8 of each input's range; for images, half the
// diagonal of their cube.
func thetaStart(data *datasets.Dataset) model.Theta {
	start, sum, varying := ThetaPriorMean(data.Settings), 0.0, 0.0
	if data.ImageSide > 0 {
		return model.Theta{2 * math.Log(0.5*float64(data.ImageSide)), start[1]}
	}
	columns := data.Scaled.Transposed()
	for c := range columns.Rows {
		if spread := slices.Max(columns.Row(c)) - slices.Min(columns.Row(c)); spread > 0 {
			sum, varying = sum+math.Log(0.8*spread), varying+1
		}
	}
	if varying > 0 {
		start[0] = 2 * sum / varying
	}
	return start
}
