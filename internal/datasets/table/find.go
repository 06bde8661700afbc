package table

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"gradlab/internal/phrase"
)

// Fold makes equal the texts that differ only in letter case, spacing or the form of their characters.
func Fold(text string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(text))), " ")
}

// FindArgument is Find for a script's argument, which cannot have the spaces or punctuation that a column's name may.
func (t *Table) FindArgument(name string) (*Column, error) {
	return t.find(name, func(c *Column) bool { return phrase.Identifier(c.Name) == phrase.Identifier(name) })
}

// Find returns the column of that name, or failing that, the one whose name folds to the same.
func (t *Table) Find(name string) (*Column, error) {
	return t.find(name, func(*Column) bool { return false })
}

func (t *Table) find(name string, lastResort func(*Column) bool) (*Column, error) {
	name = strings.TrimSpace(name)
	folded := Fold(name)
	for _, matches := range []func(*Column) bool{
		func(c *Column) bool { return c.Name == name },
		func(c *Column) bool { return strings.EqualFold(c.Name, name) },
		func(c *Column) bool { return Fold(c.Name) == folded },
		func(c *Column) bool { return c.alias != "" && strings.EqualFold(c.alias, name) },
		lastResort,
	} {
		found := slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return !matches(c) })
		if len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return nil, fmt.Errorf("%.60q could be the column %.60q or %.60q", name, found[0].Name, found[1].Name)
		}
	}
	return nil, fmt.Errorf("no column is named %.60q; the columns are %s", name, phrase.Quoted(NamesOf(t.Columns)))
}

// NamesOf lists the names of some columns.
func NamesOf(columns []*Column) (names []string) {
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return names
}
