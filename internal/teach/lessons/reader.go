package lessons

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/phrase"
	"gradlab/internal/script"
	"gradlab/internal/script/syntax"
	"gradlab/internal/teach/prose"
)

// Mistake is something wrong in a lesson's file.
type Mistake struct {
	File    string
	Line    int
	Message string
}

func (m Mistake) Error() string { return fmt.Sprintf("%s:%d: %s", m.File, m.Line, m.Message) }

// reader reads one file. It goes on after a mistake, so that the writer hears of them all at once.
type reader struct {
	File
	lesson Lesson
	// source has the file's lines, and body those after its header.
	source   []string
	body     []line
	header   map[string]setting
	document prose.Document
	mistakes []Mistake
	// headings counts those of each id.
	headings map[string]int
	// taken has the names that the page's address uses already.
	taken []string
}

func (r *reader) fail(line int, format string, args ...any) {
	r.mistakes = append(r.mistakes, Mistake{r.path(), line, fmt.Sprintf(format, args...)})
}

func suggest(name string, known []string) string { return syntax.Suggest(name, known) }

// orList suggests the name that was meant, or else lists them all.
func orList(name string, known []string) string {
	if suggestion := suggest(name, known); suggestion != "" {
		return suggestion
	} else if len(known) == 0 {
		return ""
	}
	return " Use " + phrase.Or(known) + "."
}

// settings returns a block's by their names, which must be among those known.
func (r *reader) settings(b block, known ...string) map[string]setting {
	byName := map[string]setting{}
	for _, s := range b.settings {
		switch first, twice := byName[s.name]; {
		case !slices.Contains(known, s.name):
			r.fail(s.line, "this %s has no setting %q.%s", b.kind, s.name, orList(s.name, known))
		case twice:
			r.fail(s.line, "%s was set on line %d already.", s.name, first.line)
		case s.value == "":
			r.fail(s.line, "%s needs a value.", s.name)
		default:
			byName[s.name] = s
		}
	}
	return byName
}

// sections refuses a block's hint or answer, unless that is allowed.
func (r *reader) sections(b block, allowed ...string) {
	for name, section := range map[string]passage{"hint": b.hint, "answer": b.answer} {
		if section.line != 0 && !slices.Contains(allowed, name) {
			r.fail(section.line-1, "this %s takes no %s.", b.kind, name)
		}
	}
}

// yes is false for a setting that is not there.
func (r *reader) yes(s setting) bool {
	if !slices.Contains([]string{"", "yes", "true", "no", "false"}, s.value) {
		r.fail(s.line, "%s takes yes or no, not %q.", s.name, s.value)
	}
	return s.value == "yes" || s.value == "true"
}

func (r *reader) text(p passage) prose.Text {
	text, mistakes := r.document.Read(p.text)
	for _, m := range mistakes {
		r.fail(p.line+m.Line, "%s", m.Message)
	}
	return text
}

// code takes the fenced code out of a passage. The rest keeps its lines' numbers.
func (r *reader) code(p passage) (rest passage, fenced []passage) {
	var fence, indent string
	lines := strings.Split(p.text, "\n")
	for i, text := range lines {
		switch opening, _ := fenceOf(text); {
		case fence == "" && opening == "":
			continue
		case fence == "":
			fence = opening
			indent, _, _ = strings.Cut(text, opening)
			fenced = append(fenced, passage{line: p.line + i + 1})
		case closes(text, fence):
			fence = ""
		default:
			fenced[len(fenced)-1].text += strings.TrimPrefix(text, indent) + "\n"
		}
		lines[i] = ""
	}
	return passage{strings.Join(lines, "\n"), p.line}, fenced
}

// onlyCode is code, for a passage in which nothing else would be shown.
func (r *reader) onlyCode(p passage, kind string) []passage {
	rest, fenced := r.code(p)
	for i, text := range strings.Split(rest.text, "\n") {
		if strings.TrimSpace(text) != "" {
			r.fail(p.line+i, "this line is neither a setting of the %s nor fenced code. Settings read \"name: value\", and come straight after the ::: line.", kind)
			break
		}
	}
	return fenced
}

// sampler returns a script's source, which must compile.
func (r *reader) sampler(code passage) string {
	if _, err := script.Compile(code.text); err != nil {
		r.failIn(code, err)
	}
	return code.text
}

// failIn reports a script's error at its line of the file.
func (r *reader) failIn(code passage, err error) {
	if located, ok := errors.AsType[*syntax.Error](err); ok {
		r.fail(code.line+max(located.Line, 1)-1, "%s", located.Message)
	} else {
		r.fail(code.line, "%v", err)
	}
}
