package chains

import (
	"math"
	"slices"
	"strings"

	"gradlab/internal/phrase"
)

// widen reads the long form of xarray, tidybayes and ggmcmc, where a draw has a row for each element of its arrays. The
// rows are in order. It makes a column of each element and moves the ends to match, or says that the form is another.
func (s *sheet) widen(iteration *column, ends []int) bool {
	size := 1
	for size < ends[0] && iteration.values[size] == iteration.values[0] {
		size++
	}
	if size == 1 || len(s.lines) < 2*size || !inEqualRuns(iteration.values, ends, size) {
		return false
	}
	var coordinates, measured []*column
	for _, c := range s.columns {
		s.budget.Yield.Now()
		if c.name != "" && isCoordinate(c, size) {
			coordinates = append(coordinates, c)
		} else {
			measured = append(measured, c)
		}
	}
	s.budget.Take(size * len(s.columns) * bytesPerColumn)
	if len(s.firstRows(coordinates, size)) < size {
		return false
	}

	var names []string
	for _, c := range coordinates {
		names = append(names, c.name)
	}
	s.note("The file is in long form, with %d rows for each draw, told apart by %s.", size, phrase.Quoted(names))
	s.budget.Take(8 * len(s.lines) * len(measured))
	s.columns = nil
	for _, c := range measured {
		s.columns = append(s.columns, s.elements(c, coordinates, size)...)
	}
	for i := range ends {
		ends[i] /= size
	}
	s.lines = everyNth(s.lines, 0, size)
	return true
}

// inEqualRuns says whether every draw has the same number of rows.
func inEqualRuns(iterations []float64, ends []int, size int) bool {
	start := 0
	for _, end := range ends {
		if end%size != 0 {
			return false
		}
		for row := start + 1; row < end; row++ {
			if (iterations[row] == iterations[row-1]) == (row%size == 0) {
				return false
			}
		}
		start = end
	}
	return true
}

// isCoordinate says whether a column varies within a draw, and alike in every draw.
func isCoordinate(c *column, size int) bool {
	varies := slices.ContainsFunc(c.values[:size], func(v float64) bool { return !same(v, c.values[0]) })
	return varies && slices.EqualFunc(c.values[size:], c.values[:len(c.values)-size], same)
}

func same(a, b float64) bool { return a == b || (math.IsNaN(a) && math.IsNaN(b)) }

func indexAt(coordinates []*column, row int) string {
	var labels []string
	for _, c := range coordinates {
		if !math.IsNaN(c.values[row]) {
			labels = append(labels, c.text(row))
		}
	}
	return strings.Join(labels, ",")
}

// firstRows returns the first row of each index that the coordinates give.
func (s *sheet) firstRows(coordinates []*column, size int) map[string]int {
	first := map[string]int{}
	for row := size - 1; row >= 0; row-- {
		s.budget.Yield.Now()
		first[indexAt(coordinates, row)] = row
	}
	return first
}

// dependsOnlyOn says whether the rows of a draw that share these coordinates always share the column's value.
func (s *sheet) dependsOnlyOn(c *column, coordinates []*column, size int) bool {
	first := s.firstRows(coordinates, size)
	for row := range size {
		s.budget.Yield.Now()
		twin := first[indexAt(coordinates, row)]
		for draw := 0; draw < len(c.values); draw += size {
			if !same(c.values[draw+row], c.values[draw+twin]) {
				return false
			}
		}
	}
	return true
}

// elements makes a column for each index that a variable has. A scalar is repeated in every row, and stays one column.
func (s *sheet) elements(c *column, coordinates []*column, size int) (columns []*column) {
	own := coordinates
	for _, coordinate := range coordinates {
		fewer := slices.DeleteFunc(slices.Clone(own), func(other *column) bool { return other == coordinate })
		if c.name == "" || s.dependsOnlyOn(c, fewer, size) {
			own = fewer
		}
	}
	first := s.firstRows(own, size)
	for row := range size {
		index := indexAt(own, row)
		if first[index] != row {
			continue
		}
		element := &column{name: c.name, labels: c.labels, bookkeeping: c.bookkeeping, values: everyNth(c.values, row, size)}
		if isValue := strings.EqualFold(strings.TrimPrefix(c.name, "."), "value"); isValue && len(own) == 1 && own[0].labels != nil && index != "" {
			element.name = index
		} else if len(own) > 0 {
			element.name += "[" + index + "]"
		}
		columns = append(columns, element)
	}
	return columns
}

func everyNth[T any](values []T, first, step int) []T {
	picked := make([]T, 0, len(values)/step)
	for i := first; i < len(values); i += step {
		picked = append(picked, values[i])
	}
	return picked
}
