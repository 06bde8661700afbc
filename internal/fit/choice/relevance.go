package choice

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
)

// mayUntie says whether a term may have a lengthscale for each input.
func (t *trainer) mayUntie(c candidate, term int) bool {
	kernel := c.Covariance.Terms[term].Kernel
	return !kernel.Is(model.Periodic) && !kernel.Is(model.Given) && !t.lengthscalesAreGiven(term) && t.data.Grid == 0
}

// screenInputs is for more inputs than can have a lengthscale each. It keeps those that say most of the response by themselves.
func (t *trainer) screenInputs(c candidate, term int) candidate {
	const mostKept = 20
	groups, dependences := t.activeGroups(c.Covariance.Terms[term]), map[int]float64{}
	for _, group := range groups {
		t.budget.Yield.Now()
		dependences[group[0]] = t.dependence(group[0])
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return cmp.Compare(dependences[b[0]], dependences[a[0]]) })
	kept := 1
	for kept < mostKept && dependences[groups[kept][0]] > strongDependence {
		kept++
	}
	screened := t.start(c.Family, c.Covariance.Kernels()...).changedTerm(term, func(c *model.Term) {
		c.Lengthscales = t.scalesTimes(math.Sqrt(float64(kept)))
		for _, input := range slices.Concat(groups[kept:]...) {
			c.Lengthscales[input] = model.Idle
		}
	})
	return t.fitAndPrune(t.retied(screened, term, byGroup))
}

// untie tries each term with a lengthscale for each input, and then without the inputs that it does not need.
func (t *trainer) untie(c candidate) candidate {
	const foundSomething = 10
	for term := range c.tyings {
		if !t.mayUntie(c, term) {
			continue
		}
		if len(t.activeGroups(c.Covariance.Terms[term])) > mostGroups {
			if !t.asked.Each {
				c = t.best(c, t.screenInputs(c, term))
			}
			continue
		}
		required := term == datasets.MainTerm && t.asked.Each
		untied := c
		if c.tyings[term] == together && (len(t.inputs.groups) > 1 || required) {
			untied = t.fit(t.retied(c, term, byGroup))
			if sparse := t.sparseStart(c, term); sparse.Fit != nil && t.logPosterior(untied) < t.logPosterior(c)+foundSomething {
				untied = t.best(untied, t.fit(sparse))
			}
		}
		if len(t.inputs.place) > 1 && c.tyings[term] != byInput && c.Covariance.Terms[term].Kernel.Isotropic() {
			if apart := t.fit(t.retied(untied, term, byInput)); required || t.logPosterior(apart) > t.logPosterior(untied)+1 {
				untied = apart
			}
		}
		if required {
			c, t.tried = untied, []candidate{untied}
		} else {
			pruned := t.prune(untied, term)
			c = t.best(c, untied, pruned, t.rejoin(pruned, term))
		}
	}
	return t.withoutEmptyTerms(c)
}

// rejoin tries one lengthscale for the inputs that are left, if some were dropped.
func (t *trainer) rejoin(c candidate, term int) candidate {
	active := t.activeGroups(c.Covariance.Terms[term])
	if len(active) < 2 || len(active) == len(t.inputs.groups) {
		return c
	}
	return t.fit(t.retied(c.changedTerm(term, func(c *model.Term) {
		logFactor := 0.0
		for _, group := range active {
			logFactor += math.Log(c.Lengthscales[group[0]]/t.inputs.scales[group[0]]) / float64(len(active))
		}
		for _, input := range slices.Concat(active...) {
			c.Lengthscales[input] = math.Exp(logFactor) * t.inputs.scales[input]
		}
	}), term, together))
}

func (t *trainer) retied(c candidate, term int, how tying) candidate {
	c.tyings = slices.Clone(c.tyings)
	c.tyings[term] = how
	return c
}

// sparseStart is for a smooth term among many inputs, where one lengthscale for all may see nothing. Those that say
// something of the response by themselves start short, and the others long.
func (t *trainer) sparseStart(c candidate, term int) candidate {
	const many = 5
	if len(t.inputs.groups) < many || len(t.inputs.groups) > mostGroups || !c.Covariance.Terms[term].Kernel.Isotropic() || t.fields() > 1 {
		return candidate{}
	}
	lengthscales, found := t.scalesTimes(5*t.inputs.typicalDistance), 0
	for _, group := range t.inputs.groups {
		if t.dependence(group[0]) > strongDependence {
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
	p := c.changedTerm(term, func(c *model.Term) {
		c.Lengthscales, c.Variance = lengthscales, fresh.Covariance.Terms[term].Variance
	}).Problem
	p.Observations = fresh.Observations
	return t.retied(c.with(p), term, byGroup)
}

// strongDependence is a dependence that chance gives about one input in a thousand.
const strongDependence = 20

// dependence is how much the response's mean differs between sixths of an input's values. It is χ²₅ if it does not.
func (t *trainer) dependence(input int) (statistic float64) {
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
func (t *trainer) prune(c candidate, term int) candidate {
	const hardly, mostMisses = 0.5, 2
	if c.tyings[term] == together || c.Failed() {
		return c
	}
	lengthscales := c.Covariance.Terms[term].Lengthscales
	strength := func(group []int) float64 { return t.inputs.scales[group[0]] / lengthscales[group[0]] }
	groups := t.activeGroups(c.Covariance.Terms[term])
	slices.SortStableFunc(groups, func(a, b []int) int { return cmp.Compare(strength(a), strength(b)) })
	pruned := c
	for batch, misses := max(1, len(groups)/4), 0; len(groups) > 0 && misses < mostMisses; {
		batch = min(batch, len(groups))
		less := t.evaluate(pruned.changedTerm(term, func(c *model.Term) {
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

// restoreInputs gives a term back the inputs that it dropped on a few rows, where all the rows show a sign of an effect. That
// is the evidence's slope at a lengthscale so long that the input changes nothing yet.
func (t *trainer) restoreInputs(c candidate) candidate {
	const barely, long, sign = 1000, 6, 1.5
	var free []evidence.FreeParameter
	for term, covariance := range c.Covariance.Terms {
		for _, group := range t.inputs.groups {
			if t.mayUntie(c, term) && covariance.Lengthscales[group[0]] >= model.Idle {
				free = append(free, evidence.FreeParameter{Kind: evidence.Lengthscale, Term: term, Inputs: group})
			}
		}
	}
	if free == nil || c.Failed() || len(t.inputs.groups) > mostGroups {
		return c
	}
	with := func(free []evidence.FreeParameter, factor float64) candidate {
		return c.changed(func(terms model.Terms) model.Terms {
			for _, k := range free {
				for _, input := range k.Inputs {
					terms[k.Term].Lengthscales[input] = factor * t.inputs.scales[input]
				}
			}
			return terms
		})
	}
	probe := t.evaluate(with(free, barely))
	if probe.Failed() {
		return c
	}
	var missed []evidence.FreeParameter
	for j, slope := range t.fitter.ScoreStatistics(probe.Fit, free) {
		if slope < -sign {
			missed = append(missed, free[j])
		}
	}
	if missed == nil {
		return c
	}
	restored := with(missed, long*t.inputs.typicalDistance)
	for _, k := range missed {
		restored.tyings[k.Term] = max(restored.tyings[k.Term], byGroup)
	}
	return t.best(c, t.fitAndPrune(restored))
}
