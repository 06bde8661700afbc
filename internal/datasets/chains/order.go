package chains

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gradlab/internal/linalg"
)

// grouping puts each row in a chain.
type grouping struct {
	chainOf []int
	labels  []string
	basis   string
}

// groupBy numbers the chains in the order in which they first appear. The column may be nil.
func (s *sheet) groupBy(chain *column, bySection bool) grouping {
	type key struct {
		section int
		chain   float64
	}
	g, places := grouping{chainOf: make([]int, len(s.lines))}, map[key]int{}
	for row := range s.lines {
		s.budget.Yield.Every(4096, row)
		var k key
		if bySection {
			k.section = s.sectionOf(row)
		}
		if chain != nil {
			k.chain = chain.values[row]
		}
		place, seen := places[k]
		if !seen {
			s.budget.Take(bytesPerColumn)
			place, places[k] = len(places), len(places)
			g.labels = append(g.labels, s.chainLabel(chain, row, bySection))
		}
		g.chainOf[row] = place
	}
	switch {
	case chain != nil && bySection:
		g.basis = fmt.Sprintf("the column %.60q and the repeated header", chain.name)
	case chain != nil:
		g.basis = fmt.Sprintf("the column %.60q", chain.name)
	case bySection:
		g.basis = "the repeated header"
	}
	return g
}

func (s *sheet) chainLabel(chain *column, row int, joined bool) string {
	switch {
	case joined:
		return fmt.Sprint("the chain from line ", s.lines[row])
	case chain == nil:
		return "the chain"
	case chain.labels != nil:
		return fmt.Sprintf("chain %.40q", chain.text(row))
	}
	return fmt.Sprintf("chain %.40s", chain.text(row))
}

// groupByRestarts begins a chain wherever a rising count returns to its first value. It fails if the count does anything else.
func (s *sheet) groupByRestarts(counter *column) (g grouping, ok bool) {
	g = grouping{chainOf: make([]int, len(s.lines)), basis: fmt.Sprintf("the column %.60q, which starts again", counter.name)}
	if counter.name == "" {
		g.basis = "the row numbers, which start again"
	}
	for row, v := range counter.values {
		if v == counter.values[0] {
			s.budget.Take(bytesPerColumn)
			g.labels = append(g.labels, s.chainLabel(nil, row, true))
		} else if v <= counter.values[row-1] {
			return g, false
		}
		g.chainOf[row] = len(g.labels) - 1
	}
	// More chains than draws suggests that the column numbers the chains, or that the rows take turns.
	return g, len(g.labels) > 1 && len(g.labels) <= len(s.lines)/len(g.labels)
}

// order lists the rows by chain and iteration. repeat is the first place with the same two as the place before, or 0.
func (s *sheet) order(g grouping, iteration *column) (rows []int, repeat int) {
	compared := 0
	compare := func(a, b int) int {
		compared++
		s.budget.Yield.Every(1<<16, compared)
		if iteration == nil || g.chainOf[a] != g.chainOf[b] {
			return cmp.Compare(g.chainOf[a], g.chainOf[b])
		}
		return cmp.Compare(iteration.values[a], iteration.values[b])
	}
	rows = linalg.Indices(len(s.lines))
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
	for i := 1; i < len(rows) && iteration != nil; i++ {
		if compare(rows[i-1], rows[i]) == 0 {
			return rows, i
		}
	}
	return rows, 0
}

// groupAndOrder goes by the chain column alone, if that gives each draw a place of its own. rows and repeat are order's.
func (s *sheet) groupAndOrder(chain, iteration *column) (g grouping, rows []int, repeat int, err error) {
	g = s.groupBy(chain, false)
	if iteration != nil {
		if rows, repeat = s.order(g, iteration); repeat == 0 {
			return g, rows, 0, nil
		}
	}
	if g, err = s.regroup(g, chain, iteration); err != nil {
		return g, nil, 0, err
	}
	rows, repeat = s.order(g, iteration)
	return g, rows, repeat, nil
}

// regroup goes by repeated headers, or else by a count that starts again. Without either it returns g.
func (s *sheet) regroup(g grouping, chain, iteration *column) (grouping, error) {
	if len(s.sections) > 1 {
		return s.groupBy(chain, true), nil
	}
	if chain != nil {
		return g, nil
	}
	counter := iteration
	if counter == nil {
		counter = s.restartingCounter()
	}
	if counter == nil {
		return g, nil
	}
	restarted, ok := s.groupByRestarts(counter)
	switch {
	case s.isCodaChain():
		return g, errors.New("this looks like a CODA chain file, whose variables follow one another; give its index file too, or else add a header")
	case ok:
		return restarted, nil
	case iteration == nil:
		return g, fmt.Errorf(`the column %.60q starts again so often that it may number chains or iterations; name it "chain" or "iteration"`, counter.name)
	}
	return g, nil
}
