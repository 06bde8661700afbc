package server

import (
	"net/url"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/form"
	"gradlab/internal/phrase"
	"gradlab/web/templates"
)

// untickNewScriptColumns takes out of a preview's inputs the columns that its script has only now come to read. They
// were ticked before it did, and not by the user. It notes what the script reads in the fields, for the next time.
func untickNewScriptColumns(fields url.Values) {
	m, _ := form.Model(fields) // the preview reports a mistake
	var read []string
	if m.Source != "" {
		family, err := datasets.Script(m.Source)
		if err != nil {
			return
		}
		for _, name := range family.Columns {
			read = append(read, phrase.Identifier(name))
		}
	}
	if before, fromPage := fields[templates.ScriptColumnsField]; fromPage {
		for _, field := range []string{"input", "set_aside"} {
			if len(fields[field]) == 0 {
				continue // an empty list says that the user wants none
			}
			names := slices.DeleteFunc(fields[field], func(name string) bool {
				return slices.Contains(read, phrase.Identifier(name)) && !slices.Contains(strings.Split(before[0], ","), phrase.Identifier(name))
			})
			if fields[field] = names; len(names) == 0 {
				fields.Del(field)
			}
		}
	}
	fields.Set(templates.ScriptColumnsField, ","+strings.Join(read, ",")) // never empty, since a page leaves out such a field
}
