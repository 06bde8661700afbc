package sampler

// divergenceLimit is the error in energy at which a Hamiltonian path is given up.
const divergenceLimit = 1000

// Divergences is the statistic of every sampler that gives paths up.
var Divergences = Statistic{
	Name: "divergences", Symbol: "divergences", Title: "Divergences", Kind: Counted, StanColumn: "divergent__",
	Help: "A path diverges when its error in energy passes 1,000: the step is too long for the posterior there. Some in burn-in, " +
		"which is shaded, are usual. After it they mean that the chain may be missing part of the posterior; a higher δ-target shortens the step.",
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
