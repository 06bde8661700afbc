package templates

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/engine/model"
)

// flagAdvice matches a flag in brackets, a clause about one that no page has a field for, or a flag with the word after it.
// It matches a quotation too, so that a user's text is passed over whole.
var flagAdvice = regexp.MustCompile(`"(?:[^"\\]|\\.)*"| \(--[a-z-]+\)|,?(?: or [a-z ]+)? with --(?:data-dir|data|memory)\b|\B--([a-z][a-z-]*)( [a-z0-9+-]+)?`)

// windows are the choices of where points were looked for.
var windows = []string{"box", "hull"}

// fieldLabels has the fields whose labels are not their flags' names.
var fieldLabels = map[string]string{"window": "Where points were looked for", "grid": "Count as points on a grid", "inputs": "input", "aside": "set aside"}

// fieldLabel names the field of a flag, or of a query's key.
func fieldLabel(name string) string {
	return cmp.Or(fieldLabels[name], strings.ToUpper(name[:1])+strings.NewReplacer("-", " ", "_", " ").Replace(name[1:]))
}

// WithoutFlags rewrites a note or an error for a page, which has fields where the command line has flags. Notes are stored
// with their flags, so this is done as they are shown.
func WithoutFlags(text string) string {
	return flagAdvice.ReplaceAllStringFunc(text, func(match string) string {
		parts := flagAdvice.FindStringSubmatch(match)
		flag, next := parts[1], parts[2]
		switch {
		case match[0] == '"':
			return match
		case flag == "": // the words before it say what can be done on a page
			return ""
		}
		label := fieldLabel(flag)
		if isSetting(strings.TrimSpace(next)) {
			return "“" + label + ":" + next + "”"
		}
		return "“" + label + "”" + next
	})
}

// isSetting tells a flag's value from the next word of its sentence.
func isSetting(word string) bool {
	return strings.ContainsAny(word, "0123456789+") || slices.Contains(slices.Concat(model.FamilyNames(), model.KernelNames(), windows, []string{"each"}), word)
}
