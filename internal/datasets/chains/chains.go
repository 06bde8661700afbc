// Package chains reads the draws of any MCMC program, finds their chains, and says how it read them.
package chains

import (
	"errors"
	"fmt"
	"slices"

	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// Set is the draws of some variables, each with the same number of chains.
type Set struct {
	Variables []Variable
	// Notes say how many chains were found and by what, and which columns were set aside.
	Notes []string
	// Doubts are what the user should check before trusting the results.
	Doubts []string
	// Origins has one for each chain.
	Origins []trace.Origin
	// StanRuns has one for each chain if all are as Stan wrote them, and else none.
	StanRuns []StanRun
}

// Variable has chains in the order of their iterations. They are of equal length, unless the Reader is Unfinished.
type Variable struct {
	Name   string
	Chains [][]float64
}

// Reader gathers files into one Set. The zero value is ready.
type Reader struct {
	Budget turn.Budget
	// Limits is nil for files of any length.
	Limits *Limits
	// Unfinished accepts what a program leaves when it is killed: half a last line, and chains of unequal length.
	Unfinished bool
	// Needs, if set, says which columns the caller uses. The others may hold words.
	Needs func(name string) bool

	sheets       []*sheet
	bytes, lines int
}

// part is the chains of one file.
type part struct {
	file      string
	variables []Variable
	// labels name the chains in messages, and basis says what told them apart.
	labels []string
	basis  string
	// weights is nil, or has those of each chain's rows.
	weights        [][]float64
	origins        []trace.Origin
	stanRuns       []StanRun
	hasChainColumn bool
}

// Set puts the files' chains together. An error begins with the name of the file at fault.
func (r *Reader) Set() (*Set, error) {
	if len(r.sheets) == 0 {
		return nil, errors.New("there is no file of draws")
	}
	index, sheets, err := takeCodaIndex(r.sheets)
	if err != nil {
		return nil, err
	}
	var parts []*part
	for _, s := range sheets {
		var p *part
		if index != nil {
			p, err = s.codaChain(index)
		} else {
			p, err = s.findChains()
		}
		if err == nil && parts != nil {
			err = p.matchVariables(parts[0])
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.file, err)
		}
		parts = append(parts, p)
	}
	return r.combine(parts, sheets, index != nil)
}

// combine takes parts whose variables match, and the sheet of each.
func (r *Reader) combine(parts []*part, sheets []*sheet, isCoda bool) (*Set, error) {
	set := r.join(parts)
	if err := r.repeatByWeights(set, parts); err != nil {
		return nil, err
	}
	if err := r.checkChains(set, parts); err != nil {
		return nil, err
	}
	if !isCoda && !slices.ContainsFunc(sheets, (*sheet).isStans) && set.isLevel() {
		r.partInterleaved(set, parts)
	}
	set.Notes = slices.Concat([]string{countNote(set, parts)}, sheetNotes(sheets, func(s *sheet) []string { return s.notes }), set.Notes)
	set.Doubts = slices.Concat(set.Doubts, sheetNotes(sheets, func(s *sheet) []string { return s.doubts }), stanDoubts(sheets))
	return set, nil
}

// join takes parts whose variables match.
func (r *Reader) join(parts []*part) *Set {
	set := &Set{Variables: slices.Clone(parts[0].variables), Origins: parts[0].origins, StanRuns: parts[0].stanRuns}
	for _, p := range parts[1:] {
		r.Budget.Yield.Now()
		set.Origins, set.StanRuns = append(set.Origins, p.origins...), append(set.StanRuns, p.stanRuns...)
		for v, variable := range p.variables {
			set.Variables[v].Chains = append(set.Variables[v].Chains, variable.Chains...)
		}
	}
	if len(set.StanRuns) != len(set.Origins) {
		set.StanRuns = nil
	}
	return set
}

// isLevel says whether the chains are of equal length.
func (s *Set) isLevel() bool {
	chains := s.Variables[0].Chains
	return !slices.ContainsFunc(chains, func(chain []float64) bool { return len(chain) != len(chains[0]) })
}

// matchVariables puts the variables in the order of the first file's.
func (p *part) matchVariables(first *part) error {
	places := map[string][]int{}
	for v, variable := range p.variables {
		places[variable.Name] = append(places[variable.Name], v)
	}
	var ordered []Variable
	for _, wanted := range first.variables {
		left := places[wanted.Name]
		if len(left) == 0 {
			return fmt.Errorf("its variables are not those of the first file: it lacks %.60q", wanted.Name)
		}
		ordered, places[wanted.Name] = append(ordered, p.variables[left[0]]), left[1:]
	}
	for _, variable := range p.variables {
		if len(places[variable.Name]) > 0 {
			return fmt.Errorf("its variables are not those of the first file: it also has %.60q", variable.Name)
		}
	}
	p.variables = ordered
	return nil
}
