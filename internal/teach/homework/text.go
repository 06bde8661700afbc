package homework

import (
	"strings"
	"unicode"
)

// oneLine makes each run of spaces and control characters one space.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func clipped(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return text
}

// quoted is for a student's text within a sentence.
func quoted(text string) string { return "“" + clipped(oneLine(text), 100) + "”" }

func sentences(parts ...string) string { return oneLine(strings.Join(parts, " ")) }

// sentence is for an error of ours, which begins with a plain letter.
func sentence(err error) string {
	text := clipped(oneLine(err.Error()), 500)
	if !strings.HasSuffix(text, "?") {
		text = strings.TrimSuffix(text, ".") + "."
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
