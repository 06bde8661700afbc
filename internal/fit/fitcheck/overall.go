package fitcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// The tests of all the rows together.

// normalPValue is the probability of a standard normal value at least so far from 0.
func normalPValue(z float64) float64 { return 2 * distuv.UnitNormal.Survival(math.Abs(z)) }

// pValueOfShare is the probability of at least this share of the rows, if each has the expected probability.
func (c *checker) pValueOfShare(seen, expected float64) float64 {
	rows := float64(len(c.predictions))
	return distuv.Binomial{N: rows, P: expected}.Survival(math.Round(seen*rows) - 1)
}

// checkCoverage goes by ranks, since an interval for counts holds more than it is asked to.
func (c *checker) checkCoverage() {
	const mostOutside, mostInTheMiddle = 0.09, 0.65
	outside := share(c.predictions, func(p prediction) bool { return p.rank < tail || p.rank > 1-tail })
	middle := share(c.predictions, func(p prediction) bool { return p.rank > 0.25 && p.rank < 0.75 })
	tooNarrow := outside > mostOutside && c.pValueOfShare(outside, 2*tail) < significance
	tooWide := middle > mostInTheMiddle && c.pValueOfShare(middle, 0.5) < significance
	switch {
	case tooNarrow && c.ofClasses():
		c.fail(datasets.WrongCoverage, "The probabilities are too sure: classes that were called unlikely came up too often.")
	case tooNarrow:
		c.fail(datasets.WrongCoverage, "The 95%% intervals hold %.0f%% of the rows, so the rows vary more than the %s likelihood allows.",
			100*coverage(c.predictions), c.Family.Name)
	// Laplace's approximation is too unsure of classes that are well apart, where the posterior itself is not.
	case tooWide && !c.ofClasses() && !c.found.Has(datasets.UnevenSpread):
		c.fail(datasets.WrongCoverage, "The intervals are too wide for most rows: %.0f%% lie in the middle half of what is predicted for them.", 100*middle)
	}
}

func (c *checker) checkMean() {
	if c.ofClasses() {
		return
	}
	var expected, residuals, squares float64
	for row, p := range c.predictions {
		residual := c.Observations.Y[row] - p.expected
		expected, residuals, squares = expected+p.expected, residuals+residual, squares+residual*residual
	}
	if rows := float64(len(c.predictions)); normalPValue(residuals/math.Sqrt(squares)) < significance/2 {
		c.fail(datasets.WrongMean, "The predictions have a mean of %s, and the rows have %s.", distinguishable(expected/rows, (expected+residuals)/rows)...)
	}
}

// distinguishable writes two numbers with enough digits to tell them from each other.
func distinguishable(a, b float64) []any {
	digits := 2 + max(0, int(math.Ceil(math.Log10(max(math.Abs(a), math.Abs(b))/math.Abs(a-b)))))
	return []any{phrase.Number(digits, a), phrase.Number(digits, b)}
}

func (c *checker) checkSkew() {
	const mostSkew = 0.5
	skew := stat.Skew(c.scores, nil)
	significant := normalPValue(skew/math.Sqrt(6/float64(len(c.scores)))) < significance
	if !c.ofClasses() && math.Abs(skew) > mostSkew && significant && c.largestResidualsAreOneSided(skew) {
		far, near := "above", "below"
		if skew < 0 {
			far, near = near, far
		}
		c.fail(datasets.Skew, "The misses are skewed: rows lie much further %s their predictions than %s them.", far, near)
	}
}

// largestResidualsAreOneSided says whether most of the largest tenth lie on one side. A few outliers alone give any skewness.
func (c *checker) largestResidualsAreOneSided(side float64) bool {
	middle, distances := c.scores[inOrder(c.scores)[len(c.scores)/2]], make([]float64, len(c.scores))
	for row, score := range c.scores {
		distances[row] = math.Abs(score - middle)
	}
	largest := at(c.scores, inOrder(distances)[len(distances)*9/10:])
	return share(largest, func(score float64) bool { return (score-middle)*side > 0 }) >= 0.6
}

// limit is a value that measurements often cannot pass: as amounts, shares or percentages.
type limit struct {
	value float64
	side  string
}

var limits = [...]limit{{0, "below"}, {1, "above"}, {100, "above"}}

func (l limit) isPassedBy(v float64) bool {
	if l.side == "below" {
		return v < l.value
	}
	return v > l.value
}

// checkLimits looks for a limit that no row passes, though the model expects several to.
func (c *checker) checkLimits() {
	// Of so many, none has a chance of 1 in 100. Only a table near a limit runs that risk at all.
	const mostExpected, mostIntervals = 4.6, 0.1
	if c.Family.Response != model.Measurements || slices.Min(c.Data.Y) < 0 {
		return
	}
	var kept []int
	for k, l := range limits {
		if !slices.ContainsFunc(c.Data.Y, l.isPassedBy) && len(kept) < 2 {
			kept = append(kept, k)
		}
	}
	expected := 0.0
	for _, p := range c.predictions {
		for _, k := range kept {
			expected += p.beyond[k]
		}
	}
	var passed []string
	for _, k := range kept {
		if slices.ContainsFunc(c.predictions, func(p prediction) bool { return p.beyond[k] > tail }) {
			passed = append(passed, limits[k].side+" "+phrase.Number(3, limits[k].value))
		}
	}
	intervals := share(c.predictions, func(p prediction) bool {
		return slices.ContainsFunc(kept, func(k int) bool { return p.beyond[k] > tail })
	})
	if expected > mostExpected && intervals > mostIntervals {
		c.fail(datasets.ImpossibleLimits, "%.0f%% of the intervals reach %s, where %.60q never is.", 100*intervals, phrase.Or(passed), c.Data.ResponseName)
	}
}
