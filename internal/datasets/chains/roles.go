package chains

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets/table"
)

func isWhole(v float64) bool { return v == math.Trunc(v) && !math.IsInf(v, 0) }

// keys returns the columns that number the chains and the iterations. Either may be nil.
func (s *sheet) keys() (chain, iteration *column) {
	chain, iteration = s.named(markedChain, plainChain), s.named(markedIteration, plainIteration)
	if !strings.EqualFold(s.header[0], "lp__") || (chain != nil && iteration != nil) {
		return chain, iteration
	}
	// In CmdStan's layout a plain name alone is the model's, unless the chains were stacked by hand.
	if chain == nil || (chain.labels == nil && !slices.IsSorted(chain.values) && !looksLikeChainNumbers(chain.values)) {
		chain = s.named(markedChain, nil)
	}
	if iteration == nil || !isCounter(iteration.values) {
		iteration = s.named(markedIteration, nil)
	}
	return chain, iteration
}

func (s *sheet) named(marked, plain []string) *column {
	for i, name := range slices.Concat(marked, plain) {
		s.budget.Yield.Now()
		for _, c := range s.columns {
			if strings.EqualFold(c.name, name) && (i < len(marked) || !slices.ContainsFunc(c.values, hasFraction)) {
				return c
			}
		}
	}
	return nil
}

func hasFraction(v float64) bool { return !isWhole(v) && !math.IsNaN(v) }

func (c *column) isWholeWithin(low, high float64) bool {
	return c.labels == nil && !slices.ContainsFunc(c.values, func(v float64) bool { return !isWhole(v) || v < low || v > high })
}

// checkComplete refuses a row that cannot be placed.
func (s *sheet) checkComplete(c *column) error {
	if c == nil {
		return nil
	}
	if row := slices.IndexFunc(c.values, math.IsNaN); row >= 0 {
		return fmt.Errorf("line %d: %.60q is missing", s.lines[row], c.name)
	}
	return nil
}

func (s *sheet) wordError(c *column) error {
	row := max(0, slices.IndexFunc(c.values, func(v float64) bool { return !math.IsNaN(v) }))
	return fmt.Errorf("line %d, column %.60q: %.40q %s", s.lines[row], c.name, c.text(row), table.NotANumber)
}

// fewestCounted rows are needed to tell a count from a variable that happens to rise.
const fewestCounted = 10

// isCounter says whether whole numbers rise in every row, perhaps starting again from the first, as no variable does.
func isCounter(values []float64) bool {
	if len(values) < fewestCounted || !isWhole(values[0]) {
		return false
	}
	start := 0
	for row := 1; row < len(values); row++ {
		if values[row] == values[0] && row-start >= fewestCounted {
			start = row
		} else if !isWhole(values[row]) || values[row] <= values[row-1] {
			return false
		}
	}
	return true
}

// isClock says whether values rise often and never fall.
func isClock(values []float64) bool {
	rises := 0
	for row := 1; row < len(values); row++ {
		if values[row] > values[row-1] {
			rises++
		} else if values[row] != values[row-1] {
			return false
		}
	}
	return rises >= fewestCounted
}

// restartingCounter returns a column of any name that counts the rows and starts again, or nil.
func (s *sheet) restartingCounter() *column {
	for _, c := range s.columns {
		if c.labels == nil && isCounter(c.values) && slices.Contains(c.values[1:], c.values[0]) {
			return c
		}
	}
	return nil
}

// isBookkeeping judges a column by its values, once the rows are in order and each chain ends at one of ends.
func (c *column) isBookkeeping(ends []int) bool {
	lower := strings.ToLower(c.name)
	if c.name == "" || slices.Contains(markedChain, lower) || slices.Contains(markedIteration, lower) {
		return true
	}
	counting, steady := c.labels == nil, c.labels != nil
	for _, chain := range cutAt(c.values, ends) {
		counting = counting && (isCounter(chain) || (slices.Contains(clockNames, lower) && isClock(chain)))
		steady = steady && !slices.ContainsFunc(chain, func(v float64) bool { return v != chain[0] })
	}
	return counting || steady
}

// looksLikeChainNumbers says whether values number equal blocks of rows from 0 or 1, or take such numbers in turn.
func looksLikeChainNumbers(values []float64) bool {
	first, last := values[0], values[len(values)-1]
	if (first != 0 && first != 1) || !isWhole(last) || last <= first || last >= float64(len(values)/fewestCounted+1) {
		return false
	}
	blocks := int(last-first) + 1
	stacked, inTurn := len(values)%blocks == 0, len(values)%blocks == 0
	for row := 0; row < len(values) && (stacked || inTurn); row++ {
		stacked = stacked && values[row] == first+float64(row/(len(values)/blocks))
		inTurn = inTurn && values[row] == first+float64(row%blocks)
	}
	return stacked || inTurn
}
