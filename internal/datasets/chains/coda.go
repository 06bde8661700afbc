package chains

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/trace"
)

// isCodaIndex knows the file in which JAGS and BUGS give each variable's name, first line and last line.
func (s *sheet) isCodaIndex() bool {
	if s.hasHeader || len(s.columns) != 3 || len(s.columns[0].labels) != len(s.lines) || s.columns[1].labels != nil || s.columns[2].labels != nil {
		return false
	}
	for row, first := range s.columns[1].values {
		if last := s.columns[2].values[row]; !isWhole(first) || !isWhole(last) || first < 1 || last < first {
			return false
		}
	}
	return true
}

// isCodaChain says whether a file has only an iteration and a value, with no header.
func (s *sheet) isCodaChain() bool {
	return !s.hasHeader && len(s.columns) == 2 && s.columns[0].labels == nil && s.columns[1].labels == nil
}

// takeCodaIndex parts the index, if there is one, from the other files.
func takeCodaIndex(sheets []*sheet) (index *sheet, others []*sheet, err error) {
	for _, s := range sheets {
		switch {
		case !s.isCodaIndex():
			others = append(others, s)
		case index != nil:
			return nil, nil, fmt.Errorf("%s: this is a second CODA index, after %s; give one, with its chain files", s.file, index.file)
		default:
			index = s
		}
	}
	if others == nil {
		return nil, nil, fmt.Errorf("%s: this is a CODA index; give its chain files too", index.file)
	}
	return index, others, nil
}

// codaChain cuts a chain file into the variables of the index.
func (s *sheet) codaChain(index *sheet) (*part, error) {
	if !s.isCodaChain() {
		return nil, fmt.Errorf("with the CODA index %s, each line must have only an iteration and a value", index.file)
	}
	names, firsts, lasts := index.columns[0].labels, index.columns[1].values, index.columns[2].values
	if want := slices.Max(lasts); want != float64(len(s.lines)) {
		return nil, fmt.Errorf("it has %d lines, and the CODA index %s lists %.0f", len(s.lines), index.file, want)
	}
	s.budget.Take(len(names) * bytesPerColumn)
	p, iterations, previous := &part{file: s.file, labels: []string{"the chain"}, basis: "the CODA index"}, s.columns[0].values, 0
	for v, name := range names {
		s.budget.Yield.Now()
		from, to := int(firsts[v])-1, int(lasts[v])
		if from < previous {
			return nil, fmt.Errorf("the CODA index %s gives %.60q lines that are not after those of the variable before", index.file, name)
		}
		for row := from + 1; row < to; row++ {
			if step := iterations[row] - iterations[row-1]; step <= 0 || math.IsNaN(step) {
				return nil, fmt.Errorf("line %d: the iterations of %.60q start again, so the CODA index %s is not this file's", s.lines[row], name, index.file)
			}
		}
		p.variables, previous = append(p.variables, Variable{name, [][]float64{s.columns[1].values[from:to]}}), to
	}
	p.origins = []trace.Origin{{File: s.file}}
	s.notes = nil // a CODA file never has a header
	if slices.ContainsFunc(p.variables, func(v Variable) bool { return len(v.Chains[0]) != len(p.variables[0].Chains[0]) }) {
		s.note("That length is the first variable's; others were monitored for more or fewer draws.")
	}
	return p, nil
}
