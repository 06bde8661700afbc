package chains

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/phrase"
)

// findChains puts the rows in order, and cuts each variable into its chains.
func (s *sheet) findChains() (*part, error) {
	s.dropRowsOfOtherGroups()
	chain, iteration := s.keys()
	if iteration != nil && !iteration.hasNumber && iteration.labels == nil {
		s.setAside(iteration) // tidybayes leaves it empty
		iteration = nil
	}
	if err := s.checkKeys(chain, iteration); err != nil {
		return nil, err
	}
	g, rows, repeat, err := s.groupAndOrder(chain, iteration)
	if err != nil {
		return nil, err
	}
	ends := make([]int, len(g.labels))
	for i, row := range rows {
		ends[g.chainOf[row]] = i + 1
	}
	s.keepRows(rows)
	s.noteChainOrder(chain, ends)
	for _, c := range []*column{chain, iteration} {
		if c != nil {
			s.setAside(c)
		}
	}
	if repeat > 0 {
		repeated := s.repeatError(chain, iteration, repeat)
		if chain == nil || !s.widen(iteration, ends) {
			return nil, repeated
		}
	}
	p, paths := &part{file: s.file, labels: g.labels, basis: g.basis, hasChainColumn: chain != nil}, s.takePaths()
	if p.weights, err = s.takeWeights(ends, chain != nil || iteration != nil); err != nil {
		return nil, err
	}
	if repeat == 0 && p.weights == nil {
		if err := s.checkSteps(iteration, ends); err != nil {
			return nil, err
		}
	}
	if p.variables, err = s.variables(ends, chain != nil); err != nil {
		return nil, err
	}
	if chain == nil && len(ends) == 1 && p.weights == nil {
		s.stackSideBySide(p)
	}
	p.origins = s.origins(p, paths, ends)
	if len(s.stanRuns) == len(p.origins) {
		p.stanRuns = s.stanRuns
	}
	s.noteAside()
	return p, nil
}

func (s *sheet) checkKeys(chain, iteration *column) error {
	if iteration != nil && iteration.labels != nil {
		return s.wordError(iteration)
	}
	if s.shifted {
		names := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(s.columns[0].values), math.IsNaN)))
		if count := len(names); len(slices.Compact(names)) < count && !isCounter(s.columns[0].values) {
			return errors.New("the header has one name fewer than the rows have cells, and the first column cannot be row names, as it repeats")
		}
	}
	if err := s.checkComplete(chain); err != nil {
		return err
	}
	return s.checkComplete(iteration)
}

// dropRowsOfOtherGroups leaves out the rows that ArviZ adds when its prior or warm-up is longer than its posterior.
func (s *sheet) dropRowsOfOtherGroups() {
	posterior := slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return !strings.HasPrefix(s.header[c.cell], "('posterior',") })
	var kept []int
	for row := range s.lines {
		if slices.ContainsFunc(posterior, func(c *column) bool { return !math.IsNaN(c.values[row]) }) {
			kept = append(kept, row)
		}
	}
	if kept != nil && len(kept) < len(s.lines) {
		s.note("Left out %s with nothing of the posterior.", phrase.Counted(len(s.lines)-len(kept), "row"))
		s.keepRows(kept)
	}
}

func (s *sheet) repeatError(chain, iteration *column, row int) error {
	both := fmt.Sprintf("lines %d and %d both have %.60q %.40s", s.lines[row-1], s.lines[row], iteration.name, iteration.text(row))
	if chain == nil {
		return fmt.Errorf(`%s; add a column named "chain", or rename this one if it is a variable`, both)
	}
	return fmt.Errorf("%s in %s; remove the repeats, or give each run as a file of its own", both, s.chainLabel(chain, row, false))
}

// checkSteps warns of lost rows, since an ESS assumes evenly spaced draws. A column with a plain name that has
// reordered the rows and is uneven too may well be a variable.
func (s *sheet) checkSteps(iteration *column, ends []int) error {
	if iteration == nil {
		return nil
	}
	start, at := 0, iteration.values
	for _, end := range ends {
		for row := start + 2; row < end; row++ {
			if at[row]-at[row-1] == at[start+1]-at[start] {
				continue
			}
			if slices.Contains(plainIteration, strings.ToLower(iteration.name)) && !slices.IsSorted(s.lines[start:end]) {
				return fmt.Errorf("the column %.60q is out of order and has gaps; sort the rows by it, or rename it if it is a variable", iteration.name)
			}
			s.note("The steps of %.60q are uneven, first at line %d. The draws were taken as evenly spaced.", iteration.name, s.lines[row])
			return nil
		}
		start = end
	}
	return nil
}

// noteGaps tells of a count that was set aside and is uneven. Its first step is let off, since MrBayes counts 1, 100, 200.
func (s *sheet) noteGaps(c *column, ends []int) {
	if c.name == "" || !isCounter(c.values[:ends[0]]) {
		return
	}
	for row := 3; row < ends[0]; row++ {
		if c.values[row]-c.values[row-1] != c.values[2]-c.values[1] {
			s.note("%.60q rises in every row, by uneven steps from line %d. It was taken for a count, and the draws as evenly spaced.", c.name, s.lines[row])
			return
		}
	}
}

// variables sets aside the columns that only count or label, and cuts the others at the ends of the chains.
func (s *sheet) variables(ends []int, hasChainColumn bool) (variables []Variable, err error) {
	const bytesPerChain = 2 * 24
	s.budget.Take(len(s.columns) * len(ends) * bytesPerChain)
	for _, c := range s.columns {
		s.budget.Yield.Now()
		unnamedChains := !hasChainColumn && c.labels == nil && looksLikeChainNumbers(c.values)
		switch {
		case c.isBookkeeping(ends) || (unnamedChains && changesAt(c.values, ends)):
			s.aside = append(s.aside, c.name)
			s.noteGaps(c, ends)
			continue
		case s.needs != nil && !s.needs(c.name) && c.labels != nil:
			s.aside = append(s.aside, c.name)
			continue
		case c.labels != nil:
			return nil, s.wordError(c)
		case unnamedChains && len(s.columns) > 1:
			return nil, fmt.Errorf(`the column %.60q seems to number the chains; name it "chain" if it does, and remove it if not`, c.name)
		}
		variables = append(variables, Variable{c.name, cutAt(c.values, ends)})
	}
	if variables == nil {
		return nil, errors.New("no column holds a variable")
	}
	return variables, nil
}

// cutAt returns the rows of each chain.
func cutAt(values []float64, ends []int) [][]float64 {
	chains, start := make([][]float64, len(ends)), 0
	for i, end := range ends {
		chains[i], start = values[start:end:end], end
	}
	return chains
}

// changesAt says whether the values change at the chains' ends, and nowhere else.
func changesAt(values []float64, ends []int) bool {
	var changes []int
	for row := 1; row < len(values); row++ {
		if values[row] != values[row-1] {
			changes = append(changes, row)
		}
	}
	return slices.Equal(changes, ends[:len(ends)-1])
}
