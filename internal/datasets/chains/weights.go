package chains

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const markedWeight = ".weight"

var (
	plainWeight = []string{"weight", "weights", "multiplicity"}
	logWeight   = []string{"log_weight", "log_weights", "logweight", "logwt"}
	// logDensity matches the name of the column that follows the weights in GetDist's layout, which Cobaya writes too.
	logDensity = regexp.MustCompile(`(?i)^(chi2|(minus|neg|-)?2?[_*]?(log|ln)?[_(]?(like?|likelihood|lkl|post|posterior)\)?)$`)
)

// takeWeights returns those of each chain's rows, or nil. A model may have a parameter of such a name, so more must
// speak for weights. hasKeys says that columns number the chains or the draws, which weighted files seldom do.
func (s *sheet) takeWeights(ends []int, hasKeys bool) ([][]float64, error) {
	c := s.firstNamed(markedWeight)
	if c == nil && !s.isStans() {
		c = s.unmarkedWeights(hasKeys)
	}
	if c == nil {
		return nil, nil
	}
	if c.labels != nil {
		return nil, s.wordError(c)
	}
	if row := slices.IndexFunc(c.values, isNoWeight); row >= 0 {
		return nil, fmt.Errorf("line %d: the weight %v is not a finite number of 0 or more", s.lines[row], c.values[row])
	}
	s.columns = slices.DeleteFunc(s.columns, func(other *column) bool { return other == c })
	if slices.ContainsFunc(c.values, hasFraction) {
		s.note("The weights in %.60q are not whole, so the rows were resampled by them, in order. "+
			"The figures are approximate, and mean nothing unless the rows are a Markov chain.", c.name)
	} else {
		s.note("Each row was repeated by its weight in %.60q.", c.name)
	}
	return cutAt(c.values, ends), nil
}

func isNoWeight(v float64) bool { return v < 0 || math.IsNaN(v) || math.IsInf(v, 0) }

func (s *sheet) firstNamed(names ...string) *column {
	for _, c := range s.columns {
		if slices.Contains(names, strings.ToLower(c.name)) {
			return c
		}
	}
	return nil
}

// unmarkedWeights returns nil, and says so, where it is unsure.
func (s *sheet) unmarkedWeights(hasKeys bool) *column {
	if !s.hasHeader {
		if len(s.columns) < 3 || !s.columns[0].looksLikeWeights() {
			return nil
		}
		s.doubt("There is no header, and the first column looks like the rows' weights, as in GetDist's files. If it is a variable, add a header.")
		return s.columns[0]
	}
	if c := s.firstNamed(logWeight...); c != nil && !hasKeys && c.labels == nil && areUneven(exponentials(c.values)) {
		s.doubt("%.60q was read as a variable. If it has the logarithms of the rows' weights, give those weights in a column named %q.", c.name, markedWeight)
	}
	c := s.firstNamed(plainWeight...)
	if c == nil || len(s.columns) == 1 {
		return nil
	}
	if (c == s.columns[0] && logDensity.MatchString(s.columns[1].name)) || s.firstNamed("minuslogpost") != nil || (!hasKeys && c.looksLikeWeights()) {
		return c
	}
	const unsure = "%.60q was read as a variable. If it has the rows' weights, name it %q."
	switch {
	case c.labels != nil || slices.ContainsFunc(c.values, isNoWeight) || slices.Min(c.values) == slices.Max(c.values):
	case c.looksLikeWeights(), !hasKeys && (areUneven(c.values) || (c.isWholeWithin(1, math.Inf(1)) && slices.Contains(c.values, 1))):
		s.doubt(unsure, c.name, markedWeight)
	case !hasKeys:
		s.note(unsure, c.name, markedWeight)
	}
	return nil
}

// looksLikeWeights knows shares that add up to 1, and the times for which a Metropolis chain stayed at each point.
// Those are nearly independent, and are geometric or more spread.
func (c *column) looksLikeWeights() bool {
	const fewest, rounding, slack, mostCorrelation = 30, 1e-3, 0.6, 0.4
	values := c.values
	if len(values) < fewest || c.labels != nil || slices.ContainsFunc(values, isNoWeight) {
		return false
	}
	if !c.isWholeWithin(1, math.Inf(1)) {
		return slices.ContainsFunc(values, hasFraction) && math.Abs(floats.Sum(values)-1) < rounding
	}
	mean, variance := stat.MeanVariance(values, nil)
	ones := float64(floats.Count(func(v float64) bool { return v == 1 }, values)) / float64(len(values))
	return slices.Max(values) > 3 && ones > slack/mean && variance > slack*mean*(mean-1) &&
		stat.Correlation(values[1:], values[:len(values)-1], nil) < mostCorrelation
}

// areUneven says whether such weights would leave under a quarter of the draws effective, by Kish's formula.
func areUneven(weights []float64) bool {
	sum := floats.Sum(weights)
	return sum*sum < floats.Dot(weights, weights)*float64(len(weights))/4
}

// exponentials are scaled so that none overflows.
func exponentials(logarithms []float64) []float64 {
	values, highest := make([]float64, len(logarithms)), slices.Max(logarithms)
	for i, v := range logarithms {
		values[i] = math.Exp(v - highest)
	}
	return values
}
