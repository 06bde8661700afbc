package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"weak"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/linalg"
	"gradlab/internal/num"
)

// marginal is the mean and sd of one variable: a component of x, or after those an element of θ.
type marginal struct {
	mean, sd float64
	// ess is infinite for a closed form.
	ess float64
	// meanError and logSDError are Monte Carlo errors that were measured. Each counts where it passes what ess implies.
	meanError, logSDError float64
}

// gap is the least likely difference between two estimates of one posterior.
type gap struct {
	// chance is that of so large a difference in any of the variables, if both are right.
	chance   float64
	variable string
	// ofSD says that size is a ratio of sds. Otherwise it is a distance between means, in sds.
	ofSD bool
	size float64
}

func (g gap) beyondChance(comparisons int) bool { return g.chance*float64(comparisons) < falseAlarms }

func (g gap) reversed() gap {
	if g.ofSD {
		g.size = 1 / g.size
	}
	return g
}

func (g gap) inWords(other string) string {
	if g.ofSD {
		return fmt.Sprintf("its sd of %s is %s times %s", g.variable, num.Format(num.Float(g.size)), other)
	}
	return fmt.Sprintf("its mean of %s is %s sd from %s", g.variable, num.Rounded(num.Float(g.size)), other)
}

// gapBetween compares one variable. Its chance is for that variable alone.
func gapBetween(a, b marginal) gap {
	// If both are right they have one sd, and the larger estimate is the safer.
	sd := max(a.sd, b.sd)
	meanError := func(m marginal) float64 { return max(sd/math.Sqrt(m.ess), m.meanError) }
	logSDError := func(m marginal) float64 { return max(1/math.Sqrt(2*m.ess), m.logSDError) }
	ofMeans := math.Abs(a.mean-b.mean) / math.Hypot(meanError(a), meanError(b))
	ofSDs := math.Abs(a.sd-b.sd) / sd / math.Hypot(logSDError(a), logSDError(b))

	g := gap{chance: 1, size: math.Abs(a.mean-b.mean) / sd}
	if ofSDs > ofMeans {
		g.ofSD, g.size = true, a.sd/b.sd
	}
	// Student's distribution is slow, and fewer than 3 errors never count.
	if t := max(ofMeans, ofSDs); t > 3 {
		freedom := 2 / chanceVariance(min(a.ess, b.ess))
		// The ESS says little of an sd where draws are antithetic, so its error is known only as well as the batches tell it.
		if g.ofSD && a.logSDError+b.logSDError > 0 {
			freedom = min(freedom, batchFreedom)
		}
		g.chance = 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.Survival(t)
	}
	return g
}

// marginals are a posterior's. measured reads a variable's draws for its errors, and so costs more than quick.
type marginals struct{ quick, measured func(variable int) marginal }

// widestGap screens every variable, and measures the errors of the few that differ most. An sd is much less certain
// than its ESS says where the posterior has a long tail.
func (s *Summary) widestGap(other marginals) gap {
	const mostMeasured = 8
	type screened struct {
		variable int
		chance   float64
	}
	var suspects []screened
	variables := len(s.Mean) + len(s.exact().theta.results)
	tests := float64(2 * variables)
	for v := range variables {
		if chance := gapBetween(s.marginal(v), other.quick(v)).chance; chance*tests < falseAlarms {
			suspects = append(suspects, screened{v, chance})
		}
	}
	slices.SortStableFunc(suspects, func(a, b screened) int { return cmp.Compare(a.chance, b.chance) })
	widest := gap{chance: 1}
	for _, suspect := range suspects[:min(len(suspects), mostMeasured)] {
		g := gapBetween(s.measuredMarginal(suspect.variable), other.measured(suspect.variable))
		if g.chance *= tests; g.chance < widest.chance {
			widest, widest.variable = g, s.variableName(suspect.variable)
		}
	}
	return widest
}

func (s *Summary) gapFromClosedForm() gap {
	return s.rememberedGap(weak.Pointer[Summary]{}, func() gap {
		exact := func(i int) marginal {
			mean, sd := s.trace.Exact(i)
			return marginal{mean: mean, sd: sd, ess: math.Inf(1)}
		}
		return s.widestGap(marginals{exact, exact})
	})
}

func (s *Summary) gapFrom(other *Summary) gap {
	return s.rememberedGap(weak.Make(other), func() gap { return s.widestGap(marginals{other.marginal, other.measuredMarginal}) })
}

// rememberedGap finds each only once, since a page asks at every frame.
func (s *Summary) rememberedGap(from weak.Pointer[Summary], find func() gap) gap {
	known, found := s.gaps.Load(from)
	if !found {
		known, _ = s.gaps.LoadOrStore(from, find())
	}
	return known.(gap)
}

func (s *Summary) variableName(variable int) string {
	if variable < len(s.Mean) {
		return fmt.Sprintf("x[%d]", variable+1)
	}
	return s.exact().theta.results[variable-len(s.Mean)].Symbol
}

func (s *Summary) marginal(variable int) marginal {
	if variable >= len(s.Mean) {
		r := s.exact().theta.results[variable-len(s.Mean)]
		return marginal{mean: float64(r.Mean), sd: float64(r.SD), ess: min(float64(r.ESS)*float64(len(s.ESS)), float64(r.ESSBulk))}
	}
	m := marginal{mean: s.Mean[variable], sd: s.SD[variable]}
	for _, chain := range s.ESS {
		m.ess += chain[variable]
	}
	if s.Complete() {
		m.meanError = s.MCSE[variable]
	}
	return m
}

// measuredMarginal takes the errors from how batches of the draws differ. If they cannot be read, no gap can be shown.
func (s *Summary) measuredMarginal(variable int) marginal {
	m := s.marginal(variable)
	perChain, batches := min(s.Draws(), BatchesInChain(len(s.ESS))), make(Batches, len(s.ESS))
	draws := make([]float64, s.Draws()/perChain)
	for chain := range batches {
		for k := range perChain {
			if s.readDraws(draws, variable, chain, k*len(draws)) != nil {
				m.meanError, m.logSDError = math.Inf(1), math.Inf(1)
				return m
			}
			mean := stat.Mean(draws, nil)
			batches[chain] = append(batches[chain], Batch{[]float64{mean}, []float64{stat.MomentAbout(2, draws, mean, nil)}})
		}
	}
	measured := batches.Moments()
	m.meanError, m.logSDError = max(m.meanError, math.Sqrt(measured.meanVariance[0])), math.Sqrt(measured.logSDVariance[0])
	return m
}

func (s *Summary) readDraws(dst []float64, variable, chain, from int) error {
	if variable < len(s.Mean) {
		return s.trace.Chains[chain].Read(linalg.AsRow(dst), []int{variable}, from, nil)
	}
	copy(dst, s.trace.Chains[chain].Theta[variable-len(s.Mean)][from:])
	return nil
}
