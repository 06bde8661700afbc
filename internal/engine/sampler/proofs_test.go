package sampler

import "testing"

// proof is how the tests show that a sampler is exact. Whichever it has, a sampler must also keep the joint
// distribution of x and data, and recover exact posteriors.
type proof int

const (
	// byDensities is for a Gaussian proposal. The tests measure it, and recompute the acceptance ratio.
	byDensities proof = iota + 1
	// byIntegrator is for a path whose points and ratio match a plain dense integrator, which the tests must have for it.
	byIntegrator
	// byInvariance is for a step with no single ratio to recompute. The joint-distribution test runs much longer for it.
	byInvariance
)

// proofs has a line for every sampler in All.
var proofs = map[string]proof{
	"mgrad": byDensities, "agrad-u": byDensities, "agrad-z": byDensities, "mgrad2": byDensities, "agrad-u2": byDensities,
	"pcn": byDensities, "pcnl": byDensities, "cnl": byDensities, "precond": byDensities, "curve": byDensities,
	"rwm": byDensities, "mala": byDensities, "amala": byDensities, "pmala": byDensities, "mmala": byDensities,
	"rmhmc": byIntegrator, "split-hmc": byIntegrator,
	"ellipt": byInvariance, "nuts": byInvariance, "site-joint": byInvariance,
	"agrad-z-joint": byInvariance, "agrad-z-gibbs": byInvariance, "pcnl-gibbs": byInvariance, "ellipt-gibbs": byInvariance,
}

func TestEverySamplerHasAProof(t *testing.T) {
	for _, d := range All {
		switch p := proofs[d.Name]; {
		case p == 0:
			t.Errorf("%s has no entry in proofs", d.Name)
		case p == byDensities && (!d.HasDelta() || d.MovesTheta):
			t.Errorf("%s has no single Gaussian proposal to measure", d.Name)
		case p == byIntegrator && oracles[d.Name].trajectory == nil && d.Name != splitHMC.Name: // whose is in split_integrator_test.go
			t.Errorf("%s has no plain integrator among the oracles", d.Name)
		}
	}
}
