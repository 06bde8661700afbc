package judge

// Marginals are the means and sds that a sampler found, with their errors. Unlike its standing, they outlast its draws.
type Marginals []marginal

// Marginals reads all the draws of a standing that is final.
func (s Standing) Marginals() Marginals {
	all := make(Marginals, len(s.summary.Mean)+len(s.summary.exact().theta.results))
	for variable := range all {
		all[variable] = s.summary.measuredMarginal(variable)
	}
	return all
}

// HoldToMarginals compares a reliable standing with what a rival found on the same posterior, in another run.
func (s *Standing) HoldToMarginals(rival string, found Marginals) {
	if s.Reliable {
		of := func(variable int) marginal { return found[variable] }
		s.holdToRival(rival, s.summary.widestGap(marginals{of, of}), 1)
	}
}
