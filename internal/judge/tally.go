package judge

import "math"

// Tally is the little of a Standing that a ranking by products needs, so it can be kept long after its run.
type Tally struct {
	// ESS has each chain's smallest, and Products what each spent, in thousands.
	ESS, Products []float64
	Doubt         Doubt
}

// Products is the cost that a Tally keeps.
var Products = CostNamed("products")

// Tally keeps what a ranking by products needs of the standing.
func (s Standing) Tally() Tally {
	t := Tally{Doubt: s.Doubt}
	for _, chain := range s.chains {
		t.ESS, t.Products = append(t.ESS, chain.ess), append(t.Products, chain.spent[costIndex(Products.Name)])
	}
	return t
}

// Standing turns the tally back into a standing, which has a score by products alone.
func (t Tally) Standing(label string) Standing {
	s := Standing{Doubt: t.Doubt, Worst: undefinedDiagnostics(), capped: t.Doubt == Frozen}
	s.Label, s.Reliable = label, t.Doubt == NoDoubt
	for c, ess := range t.ESS {
		spent := make([]float64, len(Costs))
		for i := range spent {
			spent[i] = math.NaN()
		}
		spent[costIndex(Products.Name)] = t.Products[c]
		s.chains = append(s.chains, chainOutcome{ess, spent})
	}
	return s
}
