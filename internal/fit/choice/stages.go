package choice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
)

// chooseOn returns the best model for a sample, and the trainer whose priors and rows it has.
func (s *search) chooseOn(all sample) (candidate, *trainer) {
	t := s.newTrainer(all)
	switch {
	case s.plain.Response == model.Measurements:
		return t.chooseTails()
	case s.wide.New == nil:
		return t.chooseCovariance(s.plain), t
	}
	// The wider family has the plain one as its limit, and keeps the field from standing in for extra spread.
	s.to = 0.85
	wide := t.chooseCovariance(s.wide)
	t.report(1, s.wide.Allows)
	return t.plainUnlessRefuted(t.fit(t.withFamily(wide, s.plain)), wide), t
}

// plainUnlessRefuted takes the plain family unless the evidence is clearly for the wide one.
func (t *trainer) plainUnlessRefuted(plain, wide candidate) candidate {
	const clearly = 2
	lead := t.logPosterior(wide) - t.logPosterior(plain)
	switch {
	case lead > clearly:
		t.say("The rows show %s, so the likelihood is %s and not %s: %s. --likelihood %[3]s overrules that.", t.wide.Allows, t.wide.Name, t.plain.Name, odds(lead))
		return wide
	case lead > -clearly:
		t.say("The likelihood is %s. The rows neither show %s nor rule that out; --likelihood %s allows for it.", t.plain.Name, t.wide.Allows, t.wide.Name)
	default:
		t.say("The likelihood is %s, as the rows show no sign of %s.", t.plain.Name, t.wide.Allows)
	}
	return plain
}

// chooseCovariance returns the best covariance under one likelihood. It explores on a few rows, and fits the finalists on all.
func (t *trainer) chooseCovariance(family model.Family) candidate {
	t.report(0, "a first look")
	seasons, screen := t.seasons(family), t
	if few := min(screeningRows, t.affordableRows()/2); t.points.Rows > few*4/3 && t.rows != nil {
		screen = t.newTrainer(t.search.sample(t.rows, few))
	}
	best := screen.explore(family, seasons)
	if screen != t {
		best = t.decideBetween(screen.finalists(best), screen)
	}
	return t.withRoundPeriod(best)
}

// form is a key that candidates share if they differ only in their numbers, and in which inputs they dropped.
func form(c candidate) string {
	return fmt.Sprint(c.Covariance.Sum(), c.tyings, c.rescaled)
}

// finalists are the best and a few near it, since more rows may show what a few did not.
func (t *trainer) finalists(best candidate) (finalists []candidate) {
	const most, near = 3, 8
	ranked := t.contenders()
	slices.SortStableFunc(ranked, func(a, b candidate) int { return cmp.Compare(t.logPosterior(b), t.logPosterior(a)) })
	for _, c := range slices.Insert(ranked, 0, best) {
		seen := slices.ContainsFunc(finalists, func(other candidate) bool { return form(other) == form(c) })
		if !seen && t.logPosterior(c) > t.logPosterior(best)-near {
			finalists = append(finalists, c)
		}
	}
	if finalists == nil { // it failed
		return []candidate{best}
	}
	// The last place goes to the one that can learn most from more rows.
	mostComplex := slices.MaxFunc(finalists, func(a, b candidate) int { return cmp.Compare(t.complexity(a), t.complexity(b)) })
	if len(finalists) > most {
		if finalists = finalists[:most]; !slices.ContainsFunc(finalists, func(c candidate) bool { return c.Fit == mostComplex.Fit }) {
			finalists[most-1] = mostComplex
		}
	}
	return finalists
}

func (t *trainer) complexity(c candidate) (complexity int) {
	for i, kernel := range c.Covariance.Kernels() {
		complexity += 1 + int(c.tyings[i])
		if kernel.Isotropic() {
			complexity += 2 + 2*int(c.tyings[i])
		}
	}
	return complexity
}

// decideBetween takes one look at each finalist on all the rows, and fits those that may win.
func (t *trainer) decideBetween(finalists []candidate, screen *trainer) candidate {
	t.report(0.5, "the best few, on more rows")
	var looked []candidate
	for _, c := range finalists {
		c = t.transfer(c, screen)
		if looked != nil {
			c.Mode = looked[0].Mode
		}
		looked = append(looked, t.fitWith(c, t.freeParameters(c), evidence.Effort{}))
	}
	slices.SortStableFunc(looked, func(a, b candidate) int { return cmp.Compare(t.logPosterior(b), t.logPosterior(a)) })
	best := t.fitAndPrune(looked[0])
	t.report(0.7, "the best few, on more rows")
	if len(looked) > 1 && t.logPosterior(looked[1]) > t.logPosterior(best) {
		best = t.best(best, t.fitAndPrune(looked[1]))
	}
	t.report(0.8, "inputs with a weak effect")
	return t.tryShortLengthscales(t.restoreInputs(best))
}

// fitAndPrune fits a candidate, and prunes it.
func (t *trainer) fitAndPrune(c candidate) candidate {
	c = t.fit(c)
	for term := range c.tyings {
		if !t.asked.Each || term != datasets.MainTerm {
			c = t.best(c, t.prune(c, term))
		}
	}
	return t.withoutEmptyTerms(c)
}

// tryShortLengthscales looks, along one or two inputs, for a signal so wiggly that the few rows took it for noise.
func (t *trainer) tryShortLengthscales(best candidate) candidate {
	const fewInputs = 2
	kernels := t.kernels
	if kernels == nil {
		kernels = []model.Kernel{t.smoothKernel(), model.Linear}
	}
	start := t.start(best.Family, kernels...)
	term := start.Covariance.Index(model.Kernel.Isotropic)
	if len(t.inputs.groups) > fewInputs || term < 0 || t.lengthscalesAreGiven(term) || t.asked.Each || t.wantsSeason() || t.data.Grid > 0 {
		return best
	}
	t.report(0.9, "finer detail")
	gap := math.Pow(float64(t.points.Rows), -1/float64(max(1, len(t.inputs.groups)+max(0, len(t.inputs.place)-1))))
	for _, gaps := range []float64{5, 15} {
		short := t.evaluate(start.changedTerm(term, func(c *model.Term) { c.Lengthscales = t.scalesTimes(gaps * gap) }))
		if short.LogZ > best.LogZ-float64(t.points.Rows)/50 {
			short = t.fit(short)
			if t.kernels == nil && t.logPosterior(short) > t.logPosterior(best) {
				short = t.simplify(short)
			}
			best = t.best(best, short)
		}
	}
	return best
}
