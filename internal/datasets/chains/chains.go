// Package chains reads the draws of any MCMC program, finds their chains, and says how it read them.
package chains

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/turn"
)

// Set is the draws of some variables, each with the same number of chains.
type Set struct {
	Variables []Variable
	// Notes say how many chains were found and by what, and which columns were set aside.
	Notes []string
}

// Variable has chains of equal length, each in the order of its iterations.
type Variable struct {
	Name   string
	Chains [][]float64
}

// Reader gathers files into one Set. The zero value is ready, and sets no bounds.
type Reader struct {
	Budget turn.Budget
	// MostUnpacked, if set, bounds the bytes that compressed files hold in all.
	MostUnpacked int

	sheets   []*sheet
	unpacked int
}

// part is the chains of one file.
type part struct {
	file      string
	variables []Variable
	// labels name the chains in messages, and basis says what told them apart.
	labels []string
	basis  string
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
	set := &Set{Variables: slices.Clone(parts[0].variables)}
	for _, p := range parts[1:] {
		r.Budget.Yield.Now()
		for v, variable := range p.variables {
			set.Variables[v].Chains = append(set.Variables[v].Chains, variable.Chains...)
		}
	}
	if err := checkChains(set, parts, r.Budget.Yield); err != nil {
		return nil, err
	}
	set.Notes = slices.Concat([]string{countNote(set, parts)}, sheetNotes(sheets), stanNotes(sheets))
	return set, nil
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

func countNote(set *Set, parts []*part) string {
	chains := set.Variables[0].Chains
	found := fmt.Sprintf("Found %s of %s", counted(len(chains), "chain"), counted(len(chains[0]), "draw"))
	var bases []string
	for _, p := range parts {
		if p.basis != "" && !slices.Contains(bases, p.basis) {
			bases = append(bases, p.basis)
		}
	}
	switch {
	case len(parts) > 1 && len(parts) == len(chains):
		return found + ", one in each file."
	case len(parts) > 1:
		return fmt.Sprintf("%s in %d files, by %s.", found, len(parts), strings.Join(bases, " and by "))
	case bases != nil:
		return fmt.Sprintf("%s, by %s.", found, bases[0])
	}
	return found + `. If the file holds several, give it a column named "chain".`
}

// sheetNotes gives each note once, after its file's name unless all the files have it.
func sheetNotes(sheets []*sheet) (notes []string) {
	files := map[string][]string{}
	for _, s := range sheets {
		for _, note := range s.notes {
			if files[note] == nil {
				notes = append(notes, note)
			}
			files[note] = append(files[note], s.file)
		}
	}
	for i, note := range notes {
		if len(files[note]) < len(sheets) {
			notes[i] = listed(files[note]) + ": " + note
		}
	}
	return notes
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// listed quotes the first few names.
func listed(names []string) string {
	const most = 16
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%.60q", name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
