package choice

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// explore fits the candidates under one likelihood, each built on the best so far, and returns the best.
func (t *trainer) explore(family model.Family, seasons []season) candidate {
	if t.kernels != nil {
		return t.exploreNamed(family, seasons)
	}
	t.report(0.05, "a smooth curve")
	smooth := t.fitFromGuess(t.start(family, t.smoothKernel()))
	if t.data.Grid > 0 {
		even := t.fit(smooth.changedTerm(0, func(c *model.Term) { c.Lengthscales = t.scalesTimes(model.Idle) }))
		return t.best(t.tryRoughKernels(smooth), even)
	}
	t.report(0.2, "a trend")
	linear := t.fitFromGuess(t.start(family, model.Linear))
	both := t.untie(t.fit(smooth.plus(linear)))
	best := t.best(append(t.contenders(), both)...)
	t.report(0.3, "a season")
	for i, s := range seasons {
		seasonal := t.simplify(t.untie(t.fit(t.inSeason(t.slowTrend(family, linear), s))))
		if i == 0 && t.wantsSeason() {
			best, t.tried = seasonal, []candidate{seasonal}
		}
		best = t.best(best, seasonal)
	}
	t.report(0.4, "rougher curves")
	return t.tryRoughKernels(best)
}

// exploreNamed fits the numbers of a sum that is settled.
func (t *trainer) exploreNamed(family model.Family, seasons []season) candidate {
	t.report(0.1, "the kernel's numbers")
	start := t.start(family, t.kernels...)
	starts := []candidate{start}
	if len(seasons) > 0 {
		starts = nil
		for _, s := range seasons {
			starts = append(starts, t.inSeason(start, s))
		}
	}
	if start.Covariance.Index(model.Given.Is) == datasets.MainTerm && t.givenTerm(datasets.MainTerm).Variance == 0 && len(t.asked.Parameters) == 0 {
		rescaled := start.with(start.Problem)
		rescaled.rescaled = true
		starts = append(starts, rescaled)
	}
	var fitted []candidate
	for _, c := range starts {
		fitted = append(fitted, t.fitFromGuess(c))
	}
	return t.best(fitted...)
}

// fitFromGuess fits a candidate from its first guess.
func (t *trainer) fitFromGuess(c candidate) candidate {
	var fitted []candidate
	for _, start := range t.scanLengthscales(c) {
		fitted = append(fitted, t.fit(start))
	}
	return t.untie(t.best(fitted...))
}

// scanLengthscales tries a smooth term at several lengthscales, since the evidence often has a peak for a wiggly signal and another
// that takes it for noise. It returns the one or two most promising starts.
func (t *trainer) scanLengthscales(c candidate) []candidate {
	term := c.Covariance.Index(model.Kernel.Isotropic)
	if term < 0 || t.lengthscalesAreGiven(term) || len(t.inputs.groups) == 0 {
		return []candidate{c}
	}
	// Shorter than the gaps between the rows, nothing can be seen.
	shortest := min(0.3, 4*math.Pow(float64(t.points.Rows), -1/float64(len(t.inputs.groups)+max(0, len(t.inputs.place)-1))))
	var tried []candidate
	for factor := 2.0; factor >= shortest; factor /= 2.5 {
		tried = append(tried, t.evaluate(c.changedTerm(term, func(term *model.Term) { term.Lengthscales = t.scalesTimes(factor * t.inputs.typicalDistance) })))
	}
	var peaks []candidate
	for i, c := range tried {
		if (i == 0 || c.LogZ > tried[i-1].LogZ) && (i == len(tried)-1 || c.LogZ >= tried[i+1].LogZ) {
			peaks = append(peaks, c)
		}
	}
	slices.SortStableFunc(peaks, func(a, b candidate) int { return cmp.Compare(b.LogZ, a.LogZ) })
	if len(peaks) == 0 || (len(peaks) == 1 && len(tried) > 3 && peaks[0].Fit != tried[len(tried)/2].Fit) {
		peaks = append(peaks, tried[len(tried)/2])
	}
	return peaks[:min(len(peaks), 2)]
}

// hasNoInputs says that a term has lost all its inputs, and is only a level that another term can give.
func (t *trainer) hasNoInputs(c candidate, term int) bool {
	covariance := c.Covariance.Terms[term]
	needed := t.kernels != nil || len(c.tyings) == 1 || (t.fields() > 1 && covariance.Kernel.Is(model.Linear))
	return !needed && !covariance.Kernel.Is(model.Periodic) && len(t.activeGroups(covariance)) == 0
}

func (t *trainer) withoutEmptyTerms(c candidate) candidate {
	for term := len(c.tyings) - 1; term >= 0; term-- {
		if t.hasNoInputs(c, term) {
			c = t.fit(c.without(term))
		}
	}
	return c
}

// contenders are the candidates that were fitted and may be chosen.
func (t *trainer) contenders() []candidate {
	return slices.DeleteFunc(slices.Clone(t.tried), func(c candidate) bool {
		for term := range c.tyings {
			if t.hasNoInputs(c, term) {
				return true
			}
		}
		// Only a linear term gives each class a level of its own.
		return t.fields() > 1 && t.kernels == nil && c.Covariance.Index(model.Linear.Is) < 0
	})
}

// simplify drops the terms that the evidence is better without. It keeps a season, and what classes need.
func (t *trainer) simplify(c candidate) candidate {
	for term := len(c.tyings) - 1; term >= 0 && len(c.tyings) > 1; term-- {
		if kernel := c.Covariance.Terms[term].Kernel; !kernel.Is(model.Periodic) && (t.fields() == 1 || !kernel.Is(model.Linear)) {
			c = t.best(t.fit(c.without(term)), c)
		}
	}
	return c
}

// tryRoughKernels tries the smooth term with the other kernels of distance.
func (t *trainer) tryRoughKernels(c candidate) candidate {
	term := c.Covariance.Index(model.Kernel.Isotropic)
	if term < 0 || !t.mayBeRough() {
		return c
	}
	with := func(c candidate, kernel model.Kernel) candidate {
		return t.fit(c.changedTerm(term, func(c *model.Term) { c.Kernel = kernel }))
	}
	middle := with(c, model.Matern32)
	switch {
	case t.data.Grid > 0:
		return t.best(c, middle, with(middle, model.SquaredExponential))
	case t.logPosterior(middle) < t.logPosterior(c)-4 || t.fields() > 1: // classes say too little of roughness to be worth more fits
		return t.best(c, middle)
	}
	best := t.best(c, middle, with(middle, model.Matern52), with(middle, model.Exponential))
	if best.Fit != c.Fit { // a rougher curve may have no need of a trend
		best = t.simplify(best)
	}
	return best
}

// mayBeRough says whether the table can have a prior of full rank, as those of the rough kernels are.
func (s *search) mayBeRough() bool {
	return model.Request{Inputs: s.data.Scaled}.MaxRank() == len(s.data.Y)
}
