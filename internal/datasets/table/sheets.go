package table

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/datasets/table/xlsx"
	"gradlab/internal/phrase"
)

// mostCandidates are looked at, and no further sheet after them.
const mostCandidates = 64

// offer lists regions among those that a user can choose, after the others of their sheet.
func (t *Table) offer(regions ...region) {
	for _, r := range regions {
		if slices.Contains(t.Sheets, r.name()) {
			continue
		}
		at := slices.Index(t.Sheets, r.sheet.Name) + 1
		for at < len(t.Sheets) && strings.HasPrefix(t.Sheets[at], r.sheet.Name+": ") {
			at++
		}
		t.Sheets = slices.Insert(t.Sheets, at, r.name())
	}
}

func (t *Table) chooseRegion(book *xlsx.Book) (region, error) {
	for _, sheet := range book.Sheets {
		t.Sheets = append(t.Sheets, sheet.Name)
		for _, r := range regionsOf(sheet) {
			if r.table != nil && r.name() != sheet.Name {
				t.Sheets = append(t.Sheets, r.name())
			}
		}
	}
	if t.options.Sheet != "" {
		return t.regionNamed(book, t.options.Sheet)
	}
	if len(book.Sheets) == 1 {
		return t.bestOn(book, book.Sheets[0]), nil
	}
	var shown, hidden []candidate
	for _, sheet := range book.Sheets {
		switch {
		case len(shown)+len(hidden) >= mostCandidates:
		case sheet.Hidden:
			hidden = append(hidden, t.appraise(book, sheet)...)
		default:
			shown = append(shown, t.appraise(book, sheet)...)
		}
	}
	chosen, bestHidden := mostLikely(shown), mostLikely(hidden)
	if chosen.likeness < hasColumns && bestHidden.likeness > chosen.likeness {
		return region{}, fmt.Errorf("sheet: no visible sheet has a table; to read the hidden sheet %.40q, choose it (--sheet)", bestHidden.sheet.Name)
	} else if chosen.likeness == blank {
		return region{}, errEmpty
	}
	t.note("Of the workbook's %d sheets, only %.40q was read.", len(book.Sheets), chosen.sheet.Name)
	t.noteRivals(chosen, shown)
	return chosen.region, nil
}

// bestOn chooses among a sheet's regions.
func (t *Table) bestOn(book *xlsx.Book, sheet xlsx.Sheet) region {
	if sheet.Tables != nil {
		candidates := t.appraise(book, sheet)
		if chosen := mostLikely(candidates); chosen.likeness > blank {
			t.noteRivals(chosen, candidates)
			return chosen.region
		}
	}
	return regionsOf(sheet)[0]
}

func (t *Table) noteRivals(chosen candidate, candidates []candidate) {
	var rivals []string
	for _, c := range candidates {
		isSibling := c.table != nil && c.sheet.Name == chosen.sheet.Name
		if c.name() != chosen.name() && c.part != allCells && (isSibling || c.likeness >= min(chosen.likeness, hasValues)) {
			rivals = append(rivals, c.name())
			t.offer(c.region)
		}
	}
	if rivals != nil {
		t.note("There may be a table in %s too; to read another sheet, choose it (--sheet).", phrase.Quoted(rivals))
	}
}

// regionNamed takes the name of a sheet, of a part of one, or of a Table.
func (t *Table) regionNamed(book *xlsx.Book, name string) (region, error) {
	for _, matches := range []func(string) bool{func(other string) bool { return other == name }, func(other string) bool { return Fold(other) == Fold(name) }} {
		if at := slices.IndexFunc(book.Sheets, func(sheet xlsx.Sheet) bool { return matches(sheet.Name) }); at >= 0 {
			t.note("The sheet %.60q was read.", book.Sheets[at].Name)
			return t.bestOn(book, book.Sheets[at]), nil
		}
	}
	for _, sheet := range book.Sheets {
		for _, r := range regionsOf(sheet) {
			if Fold(r.fullName()) == Fold(name) || (r.table != nil && Fold(r.part) == Fold(name)) {
				t.note("The sheet %.60q was read.", sheet.Name)
				return r, nil
			}
		}
	}
	return region{}, fmt.Errorf("sheet: no sheet is named %.60q; the sheets are %s", name, phrase.Quoted(t.Sheets))
}
