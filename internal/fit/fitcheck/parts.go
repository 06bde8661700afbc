package fitcheck

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/days"
	"gradlab/internal/phrase"
)

// part is a category of an input, or a quarter of the rows along an input or along the predictions.
type part struct {
	rows []int
	// where follows that word in a sentence.
	where string
}

func (c *checker) parts(columns []column) (parts []part) {
	for _, col := range columns {
		c.yield.Now()
		name := fmt.Sprintf("%.60q", col.Name)
		switch {
		case col.isLabel:
		case col.Kind == "dates":
			parts = append(parts, quarters(name, col.values, days.Text)...)
		case col.isOrdered():
			parts = append(parts, quarters(name, col.values, shortNumber)...)
		default:
			for _, rows := range col.groups() {
				parts = append(parts, part{rows, fmt.Sprintf("%s is %.40q", name, col.Levels[int(col.values[rows[0]])])})
			}
		}
	}
	return parts
}

func shortNumber(v float64) string { return phrase.Number(4, v) }

// quarters keeps equal values together, so it may make fewer than four.
func quarters(name string, values []float64, text func(float64) string) (parts []part) {
	order := inOrder(values)
	for from, quarter := 0, 1; from < len(order); quarter++ {
		to := max(from+1, min(quarter, 4)*len(order)/4)
		for to < len(order) && values[order[to]] == values[order[to-1]] {
			to++
		}
		low, high := text(values[order[from]]), text(values[order[to-1]])
		where := fmt.Sprintf("%s is from %s to %s", name, low, high)
		if low == high {
			where = name + " is " + low
		}
		parts, from = append(parts, part{order[from:to], where}), to
	}
	return parts
}

// checkParts names the part whose residuals are most unlike the others' in size, and the one whose mean is most off.
func (c *checker) checkParts(columns []column) {
	// At this ratio of sds, a quarter's 95% intervals hold 87% or 99%. The shift is in sds of a new row.
	const mostRatio, mostShift = 1.4, 0.35
	expected := make([]float64, len(c.predictions))
	for row, p := range c.predictions {
		expected[row] = p.expected
	}
	parts, byPrediction := c.parts(columns), quarters("the prediction", expected, shortNumber)
	sizes := rankedSizes(c.scores)
	rows, allSquares := float64(len(sizes)), floats.Dot(sizes, sizes)
	larger, shifted := bonferroni[part]{tests: 2 * (len(parts) + len(byPrediction))}, bonferroni[part]{tests: len(parts)}
	smaller := larger
	for k, p := range append(parts, byPrediction...) {
		if len(p.rows) < fewestRows || len(c.scores)-len(p.rows) < fewestRows {
			continue
		}
		scores, count := at(c.scores, p.rows), float64(len(p.rows))
		squares := floats.Dot(at(sizes, p.rows), at(sizes, p.rows))
		ratio, usual := squares/count/((allSquares-squares)/(rows-count)), distuv.F{D1: count, D2: rows - count}
		if ratio > mostRatio*mostRatio {
			larger.offer(p, usual.Survival(ratio))
		} else if ratio < 1/(mostRatio*mostRatio) {
			smaller.offer(p, usual.CDF(ratio))
		}
		// Leaving a high row out lowers its own prediction, so means are not compared along those.
		if mean, sd := stat.MeanStdDev(scores, nil); k < len(parts) && math.Abs(mean) > mostShift {
			shifted.offer(p, normalPValue(mean/max(sd, 1)*math.Sqrt(count)))
		}
	}
	// Intervals that are too narrow do more harm, so they come first.
	if p, found := larger.significant(); found {
		c.failSpread(p, "larger", "narrow")
	} else if p, found := smaller.significant(); found {
		c.failSpread(p, "smaller", "wide")
	}
	if p, found := shifted.significant(); found {
		c.failMean(p)
	}
}

// rankedSizes replaces each score's size by that of a standard normal value of the same rank, as Fligner and Killeen do.
// A few outliers then cannot pass for a part that is wide.
func rankedSizes(scores []float64) []float64 {
	sizes := make([]float64, len(scores))
	for row, score := range scores {
		sizes[row] = math.Abs(score)
	}
	for rank, row := range inOrder(sizes) {
		sizes[row] = distuv.UnitNormal.Quantile(0.5 + float64(rank+1)/float64(2*len(sizes)+2))
	}
	return sizes
}

func (c *checker) failSpread(p part, size, width string) {
	if c.ofClasses() {
		return
	}
	c.fail(datasets.UnevenSpread, "The misses are much %s where %s than elsewhere. There the 95%% intervals are too %s, and hold %.0f%% of the rows.",
		size, p.where, width, 100*coverage(at(c.predictions, p.rows)))
}

func (c *checker) failMean(p part) {
	if c.ofClasses() {
		c.fail(datasets.WrongMean, "The probabilities are off where %s.", p.where)
		return
	}
	direction := "high"
	if floats.Sum(at(c.scores, p.rows)) > 0 {
		direction = "low"
	}
	c.fail(datasets.WrongMean, "The predictions are too %s for most rows where %s.", direction, p.where)
}

// bonferroni keeps the smallest p-value of several tests, and corrects it for their number.
type bonferroni[T any] struct {
	tests   int
	offered bool
	worst   T
	pValue  float64
}

func (l *bonferroni[T]) offer(candidate T, pValue float64) {
	if !l.offered || pValue < l.pValue {
		l.offered, l.worst, l.pValue = true, candidate, pValue
	}
}

func (l *bonferroni[T]) significant() (T, bool) {
	return l.worst, l.offered && l.pValue*float64(l.tests) < significance
}
