package sampler

import "math"

// divergenceLimit is the error in energy at which a Hamiltonian path is given up.
const divergenceLimit = 1000

// Divergences is the statistic of every sampler that gives paths up.
var Divergences = Statistic{
	Name: "divergences", Symbol: "divergences", Title: "Divergences", Kind: Counted, StanColumn: "divergent__",
	Help: "A path diverges when its error in energy passes 1,000: the step is too long for the posterior there. Some in burn-in, " +
		"which is shaded, are usual. After it they mean that the chain may be missing part of the posterior; a higher δ-target shortens the step.",
}

// Diverges says whether a path with this error in energy is given up. It is true of an error that is not finite too.
func Diverges(energyError float64) bool {
	return math.IsNaN(energyError) || math.IsInf(energyError, 0) || energyError > divergenceLimit
}

// Leaps counts a Hamiltonian path's steps.
var Leaps = Statistic{
	Name: "leaps", Symbol: "leaps", Title: "Leaps in a path", StanColumn: "n_leapfrog__",
	Help: "Each leap takes a gradient, so a path costs as much as it has leaps. Their number falls as δ grows in burn-in, which is shaded.",
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
