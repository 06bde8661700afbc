package files

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/phrase"
	"gradlab/internal/trace"
)

// spellings match the names of x's and v's elements. A file's first kind counts, so that x0 may stand beside x[1].
var spellings = []*regexp.Regexp{
	regexp.MustCompile(`^[xv]\[\d+(, ?\d+)*\]$`), // posterior, ArviZ, Turing and JAGS
	regexp.MustCompile(`^[xv](\.+\d+)+\.?$`),     // Stan, and what R's read.csv makes of brackets
	regexp.MustCompile(`^[xv]_?\d+(_\d+)*$`),
}

func isElement(name string) bool {
	return slices.ContainsFunc(spellings, func(s *regexp.Regexp) bool { return s.MatchString(name) })
}

// array is the columns of x or of v. One with a single index has a single column.
type array struct {
	name       string
	rows, cols int
	// elements lie column after column.
	elements []chains.Variable
}

// findArray returns nil if no variable is an element of that name. Indices may count from 0 or from 1.
func findArray(name string, variables []chains.Variable) (*array, error) {
	for _, spelling := range spellings {
		var found []element
		for _, variable := range variables {
			if strings.HasPrefix(variable.Name, name) && spelling.MatchString(variable.Name) {
				found = append(found, element{variable, indicesOf(variable.Name)})
			}
		}
		if found != nil {
			return arrange(name, found)
		}
	}
	return nil, nil
}

type element struct {
	chains.Variable
	indices []int
}

func indicesOf(name string) (indices []int) {
	for digits := range strings.FieldsFuncSeq(name, func(r rune) bool { return r < '0' || r > '9' }) {
		index, _ := strconv.ParseUint(digits, 10, 30) // one that is too large leaves a gap
		indices = append(indices, int(index))
	}
	return indices
}

func arrange(name string, found []element) (*array, error) {
	first, dimensions := 1, len(found[0].indices)
	last := [2]int{}
	for _, e := range found {
		if len(e.indices) > 2 {
			return nil, fmt.Errorf("the column %.60q has %d indices; give one, or a row and a field", e.Name, len(e.indices))
		}
		if len(e.indices) != dimensions {
			return nil, fmt.Errorf("the columns %.60q and %.60q differ in their number of indices", found[0].Name, e.Name)
		}
		for d, index := range e.indices {
			first, last[d] = min(first, index), max(last[d], index)
		}
	}
	a := &array{name: name, rows: last[0] - first + 1, cols: 1}
	if dimensions == 2 {
		a.cols = last[1] - first + 1
	}
	place := func(e element) int {
		if dimensions == 1 {
			return e.indices[0] - first
		}
		return (e.indices[1]-first)*a.rows + e.indices[0] - first
	}
	slices.SortStableFunc(found, func(a, b element) int { return cmp.Compare(place(a), place(b)) })
	for at := range max(len(found), a.rows*a.cols) {
		if at < len(found) && place(found[at]) < at {
			return nil, fmt.Errorf("the column %.60q comes twice", found[at].Name)
		}
		if at == len(found) || place(found[at]) > at {
			index := fmt.Sprint(at%a.rows + first)
			if dimensions == 2 {
				index += fmt.Sprint(",", at/a.rows+first)
			}
			return nil, fmt.Errorf("it has no column for %s[%s], though it has %.60q", name, index, found[len(found)-1].Name)
		}
		a.elements = append(a.elements, found[at].Variable)
	}
	return a, nil
}

// checkDraws refuses a draw that lacks a number.
func (a *array) checkDraws(origins []trace.Origin) error {
	first := a.elements[0]
	for c, origin := range origins {
		for _, e := range a.elements {
			if len(e.Chains[c]) != len(first.Chains[c]) { // as JAGS allows
				return fmt.Errorf("%s: %.60q has %s, and %.60q has %d", origin.File, e.Name, phrase.Counted(len(e.Chains[c]), "draw"), first.Name, len(first.Chains[c]))
			}
			if draw := slices.IndexFunc(e.Chains[c], isNotFinite); draw >= 0 {
				return fmt.Errorf("%.60q is %v in draw %d of chain %s; every value must be a finite number", e.Name, e.Chains[c][draw], draw+1, origin.Name(c+1))
			}
		}
	}
	return nil
}

// inOrder returns the elements field after field, given how many there should be in all. The field is the second
// index, unless only the first can be.
func (a *array) inOrder(length, fields int) ([]chains.Variable, error) {
	switch {
	case len(a.elements) != length:
		return nil, fmt.Errorf("each draw has %s of %s, and this target's %s has %s; were they drawn for other data or another model?",
			phrase.Counted(len(a.elements), "value"), a.name, a.name, phrase.Number(15, float64(length)))
	case a.cols == 1 || a.rows == 1 || a.cols == fields:
		return a.elements, nil
	case a.rows != fields:
		return nil, fmt.Errorf("%s is %d × %d in the files, and this target has %s", a.name, a.rows, a.cols, phrase.Counted(fields, "field"))
	}
	transposed := make([]chains.Variable, length)
	for at, e := range a.elements {
		transposed[at%a.rows*a.cols+at/a.rows] = e
	}
	return transposed, nil
}
