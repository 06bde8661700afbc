package chains

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/phrase"
)

// A few rows can have any weights, so these bound what they are made into, even without Limits.
const mostRepeatedDraws, mostRepeatedValues = 10_000_000, 250_000_000

// repeatByWeights turns weighted rows into draws. Weighted chains seldom end together, so all are cut to the shortest.
func (r *Reader) repeatByWeights(set *Set, parts []*part) error {
	if !slices.ContainsFunc(parts, (*part).isWeighted) {
		return nil
	}
	var weights [][]float64
	var lengths []float64
	for _, p := range parts {
		if !p.isWeighted() {
			return fmt.Errorf("%s: its rows have no weights, unlike those of another file", p.file)
		}
		for c, own := range p.weights {
			length := floats.Sum(own)
			if length == 0 || math.IsInf(length, 0) {
				return fmt.Errorf("%s: the weights of %s add up to %v", p.file, p.labels[c], length)
			}
			if slices.ContainsFunc(own, hasFraction) {
				length = float64(len(own))
			}
			weights, lengths = append(weights, own), append(lengths, length)
		}
	}
	shortest, longest := slices.Min(lengths), slices.Max(lengths)
	if err := r.admitRepeats(shortest*float64(len(lengths)), len(set.Variables)); err != nil {
		return fmt.Errorf("%s: %w", parts[0].file, err)
	}
	for c := range weights {
		rows := resample(weights[c], lengths[c], int(shortest))
		for _, variable := range set.Variables {
			r.Budget.Yield.Now()
			repeated := make([]float64, len(rows))
			for t, row := range rows {
				repeated[t] = variable.Chains[c][row]
			}
			variable.Chains[c] = repeated
		}
	}
	cut := fmt.Sprintf("The chains were cut to the shortest, of %s; the longest had %s.", phrase.Counted(int(shortest), "draw"), roughCount(longest))
	if longest > 2*shortest {
		set.Doubts = append(set.Doubts, cut+" Leave out "+set.Origins[floats.MinIdx(lengths)].File+" to check more of the others.")
	} else if longest > shortest {
		set.Notes = append(set.Notes, cut)
	}
	return nil
}

func (p *part) isWeighted() bool { return p.weights != nil }

// admitRepeats lets weights make no more than the largest file could hold without them.
func (r *Reader) admitRepeats(draws float64, variables int) error {
	mostDraws, mostValues := mostRepeatedDraws, mostRepeatedValues
	if r.Limits != nil {
		const leastBytesPerValue = 2
		mostDraws, mostValues = r.Limits.Lines, r.Limits.Bytes/leastBytesPerValue
	}
	if most := min(mostDraws, mostValues/variables); draws > float64(most) {
		return fmt.Errorf("the weights add up to %s draws, and the limit for %s is %s; thin the chains",
			roughCount(draws), phrase.Counted(variables, "variable"), humanize.Comma(int64(most)))
	}
	r.Budget.Take(8 * int(draws) * (variables + 1))
	return nil
}

// roughCount writes a count that may be too large for an int.
func roughCount(count float64) string {
	if count > 1e15 {
		return fmt.Sprintf("%.3g", count)
	}
	return humanize.Comma(int64(count))
}

// resample spaces length draws evenly over the weights, and returns the rows of the first so many. If whole weights
// add up to length, each row comes just as often as its weight says.
func resample(weights []float64, length float64, draws int) []int {
	spacing := floats.Sum(weights) / length
	rows, row, reached := make([]int, draws), 0, weights[0]
	for t := range rows {
		for reached < (float64(t)+0.5)*spacing && row+1 < len(weights) {
			row++
			reached += weights[row]
		}
		rows[t] = row
	}
	return rows
}
