package templates

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"gradlab/internal/engine/model"
)

// flagAdvice matches a flag in brackets, or one with the word after it. It matches a quotation too, so that a user's text is passed over whole.
var flagAdvice = regexp.MustCompile(`"(?:[^"\\]|\\.)*"| \(--[a-z-]+\)|\B--([a-z][a-z-]*)( [a-z0-9+-]+)?`)

// windows are the choices of where points were looked for.
var windows = []string{"box", "hull"}

// fieldLabels has the fields whose labels are not their flags' names.
var fieldLabels = map[string]string{"window": "Where points were looked for", "grid": "Count as points on a grid", "inputs": "input", "aside": "set aside"}

// WithoutFlags rewrites a note or an error for a page, which has fields where the command line has flags. Notes are stored
// with their flags, so this is done as they are shown.
func WithoutFlags(text string) string {
	return flagAdvice.ReplaceAllStringFunc(text, func(match string) string {
		parts := flagAdvice.FindStringSubmatch(match)
		flag, next := parts[1], parts[2]
		switch {
		case match[0] == '"':
			return match
		case flag == "": // the words before a flag in brackets say what to do
			return ""
		}
		label := cmp.Or(fieldLabels[flag], strings.ToUpper(flag[:1])+strings.ReplaceAll(flag[1:], "-", " "))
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
