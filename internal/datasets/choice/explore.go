package choice

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/engine/model"
)

// explore fits the candidates under one likelihood, each built on the best so far, and returns the best.
func (t *trial) explore(family model.Family, seasons []season) candidate {
	if t.kernels != nil {
		return t.exploreNamed(family, seasons)
	}
	t.report(0.05, "a smooth curve")
	smooth := t.develop(t.start(family, t.smoothKernel()))
	if t.data.Grid > 0 {
		return t.roughen(smooth)
	}
	t.report(0.2, "a trend")
	linear := t.develop(t.start(family, model.Linear))
	best := t.best(linear, smooth, t.untie(t.fit(smooth.plus(linear))))
	if t.fields() > 1 { // only a linear term gives each class a level of its own
		best = t.best(slices.DeleteFunc(slices.Clone(t.tried), func(c candidate) bool { return c.termOf(model.Linear.Is) < 0 })...)
	}
	t.report(0.3, "a season")
	for i, s := range seasons {
		seasonal := t.simplify(t.untie(t.fit(t.inSeason(t.stiff(family, linear), s))))
		if i == 0 && t.asked.Period != 0 {
			best, t.tried = seasonal, []candidate{seasonal}
		}
		best = t.best(best, seasonal)
	}
	t.report(0.4, "rougher curves")
	return t.roughen(best)
}

// exploreNamed fits the numbers of a sum that is settled.
func (t *trial) exploreNamed(family model.Family, seasons []season) candidate {
	t.report(0.1, "the kernel's numbers")
	start := t.start(family, t.kernels...)
	starts := []candidate{start}
	if len(seasons) > 0 {
		starts = nil
		for _, s := range seasons {
			starts = append(starts, t.inSeason(start, s))
		}
	}
	if start.termOf(model.Given.Is) == 0 && t.asked.First.Variance == 0 && len(t.asked.Parameters) == 0 {
		rescaled := start.with(start.Problem)
		rescaled.rescaled = true
		starts = append(starts, rescaled)
	}
	var fitted []candidate
	for _, c := range starts {
		fitted = append(fitted, t.develop(c))
	}
	return t.best(fitted...)
}

// develop fits a candidate from its first guess.
func (t *trial) develop(c candidate) candidate {
	var fitted []candidate
	for _, start := range t.scan(c) {
		fitted = append(fitted, t.fit(start))
	}
	return t.untie(t.best(fitted...))
}

// scan tries a smooth term at several lengthscales, since the evidence often has a peak for a wiggly signal and another
// that takes it for noise. It returns the one or two most promising starts.
func (t *trial) scan(c candidate) []candidate {
	term := c.termOf(model.Kernel.Isotropic)
	if term < 0 || t.lengthscalesAreGiven(term) || len(t.inputs.groups) == 0 {
		return []candidate{c}
	}
	// Shorter than the gaps between the rows, nothing can be seen.
	shortest := min(0.3, 4*math.Pow(float64(t.points.Rows), -1/float64(len(t.inputs.groups)+max(0, len(t.inputs.place)-1))))
	var tried []candidate
	for factor := 2.0; factor >= shortest; factor /= 2.5 {
		tried = append(tried, t.evaluate(c.changedTerm(term, func(term *model.Covariance) { term.Lengthscales = t.stretched(factor * t.inputs.reach) })))
	}
	var peaks []candidate
	for i, c := range tried {
		if (i == 0 || c.LogZ > tried[i-1].LogZ) && (i == len(tried)-1 || c.LogZ >= tried[i+1].LogZ) {
			peaks = append(peaks, c)
		}
	}
	slices.SortStableFunc(peaks, func(a, b candidate) int { return cmp.Compare(b.LogZ, a.LogZ) })
	if peaks = append(peaks, tried[len(tried)/2]); peaks[1].Fit == peaks[0].Fit {
		return peaks[:1]
	}
	return peaks[:2]
}

// mayUntie says whether a term may have a lengthscale for each input.
func (t *trial) mayUntie(c candidate, term int) bool {
	kernel := c.Covariance.Kernels()[term]
	return !kernel.Is(model.Periodic) && !kernel.Is(model.Given) && !t.lengthscalesAreGiven(term) && t.data.Grid == 0 && len(t.inputs.groups) <= mostGroups
}

// untie tries each term with a lengthscale for each input, and then without the inputs that it does not need.
func (t *trial) untie(c candidate) candidate {
	for term := range c.tyings {
		if !t.mayUntie(c, term) {
			continue
		}
		required := term == 0 && t.asked.Each
		untied := c
		if c.tyings[term] == together && (len(t.inputs.groups) > 1 || required) {
			untied = t.fit(t.retied(c, term, byGroup))
			if sparse := t.sparseStart(c, term); sparse.Fit != nil {
				untied = t.best(untied, t.fit(sparse))
			}
		}
		if len(t.inputs.place) > 1 && c.tyings[term] != byInput && c.Covariance.Kernels()[term].Isotropic() {
			if apart := t.fit(t.retied(untied, term, byInput)); required || t.merit(apart) > t.merit(untied)+1 {
				untied = apart
			}
		}
		if required {
			c, t.tried = untied, []candidate{untied}
		} else {
			c = t.best(c, untied, t.prune(untied, term))
		}
	}
	return c
}

func (t *trial) retied(c candidate, term int, how tying) candidate {
	c.tyings = slices.Clone(c.tyings)
	c.tyings[term] = how
	return c
}

// sparseStart is for a smooth term among many inputs, where one lengthscale for all may see nothing. Those that say
// something of the response by themselves start short, and the others long.
func (t *trial) sparseStart(c candidate, term int) candidate {
	const many, telling = 5, 20
	if len(t.inputs.groups) < many || !c.Covariance.Kernels()[term].Isotropic() || t.fields() > 1 {
		return candidate{}
	}
	lengthscales, found := t.stretched(5*t.inputs.reach), 0
	for _, group := range t.inputs.groups {
		if t.dependence(group[0]) > telling {
			found++
			for _, input := range group {
				lengthscales[input] = t.inputs.scales[input]
			}
		}
	}
	if found == 0 || 2*found > len(t.inputs.groups) {
		return candidate{}
	}
	fresh := t.start(c.Family, c.Covariance.Kernels()...)
	p := c.changedTerm(term, func(c *model.Covariance) {
		c.Lengthscales, c.Variance = lengthscales, fresh.Covariance.Terms()[term].Variance
	}).Problem
	p.Observations = fresh.Observations
	return t.retied(c.with(p), term, byGroup)
}

// dependence is how much the response's mean differs between sixths of an input's values. It is χ²₅ if it does not.
func (t *trial) dependence(input int) (statistic float64) {
	const parts = 6
	y, rows := t.observations.Y, make([]int, t.points.Rows)
	mean, squares := 0.0, 0.0
	for i, v := range y {
		rows[i], mean = i, mean+v/float64(len(y))
	}
	for _, v := range y {
		squares += (v - mean) * (v - mean)
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(t.points.Row(a)[input], t.points.Row(b)[input]) })
	for part := range slices.Chunk(rows, (len(rows)+parts-1)/parts) {
		sum := 0.0
		for _, i := range part {
			sum += y[i] - mean
		}
		statistic += sum * sum / float64(len(part))
	}
	return statistic / squares * float64(len(y))
}

// prune takes from a term the inputs that the evidence hardly misses, the weakest first, and several at a time while that works.
func (t *trial) prune(c candidate, term int) candidate {
	const hardly, mostMisses = 0.5, 2
	if c.tyings[term] == together || c.Failed() {
		return c
	}
	lengthscales := c.Covariance.Terms()[term].Lengthscales
	strength := func(group []int) float64 { return t.inputs.scales[group[0]] / lengthscales[group[0]] }
	groups := t.activeGroups(c.Covariance.Terms()[term])
	slices.SortStableFunc(groups, func(a, b []int) int { return cmp.Compare(strength(a), strength(b)) })
	pruned := c
	for batch, misses := max(1, len(groups)/4), 0; len(groups) > 0 && misses < mostMisses; {
		batch = min(batch, len(groups))
		less := t.evaluate(pruned.changedTerm(term, func(c *model.Covariance) {
			for _, input := range slices.Concat(groups[:batch]...) {
				c.Lengthscales[input] = model.Idle
			}
		}))
		switch {
		case less.LogZ > pruned.LogZ-hardly*math.Sqrt(float64(batch)):
			pruned, groups, batch = less, groups[batch:], 2*batch
		case batch > 1:
			batch /= 2
		default:
			groups, misses = groups[1:], misses+1
		}
	}
	if pruned.Fit == c.Fit {
		return c
	}
	return t.fit(pruned)
}

// simplify drops the terms that the evidence is better without. It keeps a season, and what classes need.
func (t *trial) simplify(c candidate) candidate {
	for term := len(c.tyings) - 1; term >= 0 && len(c.tyings) > 1; term-- {
		if kernel := c.Covariance.Kernels()[term]; !kernel.Is(model.Periodic) && (t.fields() == 1 || !kernel.Is(model.Linear)) {
			c = t.best(t.fit(c.without(term)), c)
		}
	}
	return c
}

// roughen tries the smooth term with the other kernels of distance.
func (t *trial) roughen(c candidate) candidate {
	// Their priors have full rank, and beyond this many rows that is slow to decompose.
	const mostRows = 2500
	term := c.termOf(model.Kernel.Isotropic)
	if term < 0 || (len(t.data.Y) > mostRows && t.data.Grid == 0) {
		return c
	}
	with := func(c candidate, kernel model.Kernel) candidate {
		return t.fit(c.changedTerm(term, func(c *model.Covariance) { c.Kernel = kernel }))
	}
	middle := with(c, model.Matern32)
	switch {
	case t.data.Grid > 0:
		return t.best(c, middle, with(middle, model.SquaredExponential))
	case t.merit(middle) < t.merit(c)-4:
		return c
	}
	best := t.best(c, middle, with(middle, model.Matern52), with(middle, model.Exponential))
	if best.Fit != c.Fit { // a rougher curve may have no need of a trend
		best = t.simplify(best)
	}
	return best
}
