package table

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// statistic is what a summary may show of a column. Its label could be a category too, or the name of a row.
type statistic struct {
	label *regexp.Regexp
	of    func(values []float64) float64
}

func labelled(words string) *regexp.Regexp { return regexp.MustCompile(`(?i)^(` + words + `):?$`) }

var (
	sum        = &statistic{labelled("all|overall"), floats.Sum}
	mean       = &statistic{labelled("all|overall|mean|average|avg|mittelwert|moyenne|media|promedio"), func(v []float64) float64 { return stat.Mean(v, nil) }}
	statistics = []*statistic{
		sum, mean,
		{labelled("count|n|anzahl"), func(v []float64) float64 { return float64(len(v)) }},
		{labelled("min|minimum"), floats.Min},
		{labelled("max|maximum"), floats.Max},
		{labelled(`sd|std|stdev|st\.? ?dev|standard deviation`), func(v []float64) float64 { return stat.StdDev(v, nil) }},
		{labelled("var|variance"), func(v []float64) float64 { return stat.Variance(v, nil) }},
		{labelled("median"), func(v []float64) float64 {
			sorted := slices.Sorted(slices.Values(v))
			return (sorted[(len(v)-1)/2] + sorted[len(v)/2]) / 2
		}},
	}
)

// agreement is how far a row's numbers are statistics of the rows above it.
type agreement struct {
	// columns counts those that agree, and sums those among them that are sums.
	columns, sums int
	// chance is roughly how likely a row of data is to come so near to the sums and the means.
	chance float64
}

// agreement is empty if any number is none of the statistics.
func (l *layout) agreement(r record, others []record, allowed []*statistic) agreement {
	a := agreement{chance: 1}
	for c, cell := range r.cells[:l.width] {
		if !l.values[c] || (!isNumber(cell, point) && !isNumber(cell, comma)) {
			continue
		}
		l.Budget.Yield.Now()
		if !a.add(cell, numbersAt(others, c, point), point, allowed) && !a.add(cell, numbersAt(others, c, comma), comma, allowed) {
			return agreement{}
		}
	}
	return a
}

func numbersAt(rows []record, c, decimal int) (numbers []float64) {
	for _, r := range rows {
		if c < len(r.cells) {
			if v := parseNumber(r.cells[c], decimal); !math.IsNaN(v) {
				numbers = append(numbers, v)
			}
		}
	}
	return numbers
}

// add counts a cell that is one of a column's statistics, and says whether it is.
func (a *agreement) add(cell string, column []float64, decimal int, allowed []*statistic) bool {
	shown := parseNumber(cell, decimal)
	if len(column) == 0 {
		return shown == 0
	}
	size, rounding := floats.Norm(column, 1), lastPlace(cell, decimal)/2
	isOutlying := math.Abs(shown) > 4*floats.Norm(column, math.Inf(1))
	// A file may show its cells more rounded than they were when they were summed up.
	at := slices.IndexFunc(allowed, func(s *statistic) bool {
		switch miss := math.Abs(shown - s.of(column)); s {
		case sum:
			return miss <= 1e-6*size || (isOutlying && miss <= 2e-3*size)
		case mean:
			return miss <= max(rounding, 1e-3*size/float64(len(column)))
		default:
			return miss <= rounding
		}
	})
	if at < 0 {
		return false
	}
	if terms := floats.Count(func(v float64) bool { return v != 0 }, column); terms < min(3, len(column)) || terms < 2 {
		return true // but a sum of so few may agree by chance
	}
	a.columns++
	const mostDesignLevels = 5 // a designed experiment may well end at its centre
	switch s := allowed[at]; {
	case s == sum && isOutlying:
		a.sums, a.chance = a.sums+1, 0
	case s == sum:
		a.sums++
	case s == mean && len(slices.Compact(slices.Sorted(slices.Values(column)))) > mostDesignLevels:
		a.chance *= min(1, max(rounding, math.Abs(shown-s.of(column)))/stat.StdDev(column, nil))
	}
	return true
}

// lastPlace is the value of a number's last digit: 0.01 for 3.25.
func lastPlace(cell string, decimal int) float64 {
	digits, exponent, _ := strings.Cut(strings.ToLower(cell), "e")
	_, fraction, _ := strings.Cut(digits, [2]string{".", ","}[decimal])
	return math.Pow10(wholeNumber(exponent) + len(strings.TrimLeft(fraction, "0123456789")) - len(fraction))
}
