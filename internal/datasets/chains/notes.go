package chains

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/phrase"
)

// noteChainOrder gives the file's own names for the chains, where results number them otherwise.
func (s *sheet) noteChainOrder(chain *column, ends []int) {
	if chain == nil || len(ends) == 1 {
		return
	}
	names, renumbered := make([]string, len(ends)), false
	for i, end := range ends {
		names[i] = chain.text(end - 1)
		renumbered = renumbered || names[i] != strconv.Itoa(i+1)
	}
	if renumbered {
		s.note("Results count chains from 1, in this order: %s.", phrase.Quoted(names))
	}
}

func (s *sheet) noteAside() {
	for i, name := range s.aside {
		if name == "" {
			s.aside[i] = "(unnamed)"
		}
	}
	if s.aside != nil {
		s.note("Set aside as bookkeeping: %s.", phrase.Quoted(s.aside))
	}
}

func countNote(set *Set, parts []*part) string {
	chains := set.Variables[0].Chains
	found := fmt.Sprintf("Found %s of %s", phrase.Counted(len(chains), "chain"), phrase.Counted(len(chains[0]), "draw"))
	if !set.isLevel() {
		found = fmt.Sprintf("Found %s of unequal length", phrase.Counted(len(chains), "chain"))
	}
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
func sheetNotes(sheets []*sheet, notesOf func(*sheet) []string) (notes []string) {
	files := map[string][]string{}
	for _, s := range sheets {
		for _, note := range notesOf(s) {
			if files[note] == nil {
				notes = append(notes, note)
			}
			files[note] = append(files[note], s.file)
		}
	}
	for i, note := range notes {
		if len(files[note]) < len(sheets) {
			notes[i] = phrase.Quoted(files[note]) + ": " + note
		}
	}
	return notes
}
