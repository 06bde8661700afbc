package lessons

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Format is the newest version of the files. One that states none is of version 1.
const Format = 1

var (
	validName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,39}$`)
	notOfName = regexp.MustCompile(`[^a-z0-9_]+`)
)

// open reads a file as far as its header, which decides its place in the course.
func (r *reader) open() {
	r.lesson.Name = r.lessonName()
	if !validName.MatchString(r.lesson.Name) {
		better := strings.Trim(notOfName.ReplaceAllString(strings.ToLower(r.lesson.Name), "-"), "-_")
		if !validName.MatchString(better) {
			better = "my-lesson"
		}
		r.fail(1, "a file's name is its lesson's address, so it takes up to 40 small letters, digits and hyphens, and then .md. Call it %s.md.", better)
	}
	text, err := r.read(r.Name, mostLessonBytes)
	if err != nil {
		r.fail(1, "%v", err)
		return
	}
	r.source = strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(string(text), "\ufeff")), "\n")
	if bad := slices.IndexFunc(r.source, func(l string) bool { return !utf8.ValidString(l) || strings.Contains(l, "\x00") }); bad >= 0 {
		r.fail(bad+1, "this line is not UTF-8. Save the file with that encoding.")
		return
	}
	r.readHeader(r.lines(passage{strings.Join(r.source, "\n"), 1}))
}

func isRule(l line) bool { return strings.TrimSpace(l.text) == "---" }

func (r *reader) readHeader(lines []line) {
	_, lines = until(lines, func(l line) bool { return strings.TrimSpace(l.text) != "" })
	if len(lines) == 0 || !isRule(lines[0]) {
		r.fail(1, `a lesson begins with three lines: "---", "title: …" and "---". A file whose name begins with _ is passed over.`)
		return
	}
	b := block{kind: "header", line: lines[0].number}
	header, rest := until(lines[1:], isRule)
	if rest == nil {
		r.fail(b.line, "this header is not closed. End it with a line that has only ---.")
		return
	}
	for _, l := range header {
		switch match, text := settingLine.FindStringSubmatch(l.text), strings.TrimSpace(l.text); {
		case match != nil:
			b.settings = append(b.settings, setting{match[1], unquoted(match[2]), l.number})
		case text == "" || text[0] == '#':
		case l.text[0] != text[0] && b.settings != nil: // an indented line carries a value on
			last := &b.settings[len(b.settings)-1]
			last.value = strings.TrimSpace(last.value + " " + text)
		default:
			r.fail(l.number, `a header's line reads "name: value", with the name in small letters.`)
		}
	}
	for _, s := range b.settings {
		if version, err := strconv.Atoi(s.value); s.name == "format" && (err != nil || version < 1 || version > Format) {
			r.fail(s.line, "this gradlab reads lessons of format %d, not %q. A later one needs a newer gradlab.", Format, s.value)
			return
		}
	}
	r.header, r.body = r.settings(b, "title", "teaches", "needs", "next", "after", "before", "claims", "format"), rest[1:]
	if r.lesson.Title, r.lesson.Teaches = r.header["title"].value, r.header["teaches"].value; r.lesson.Title == "" {
		r.fail(b.line, `this header needs a line "title: …".`)
	}
}

// unquoted takes off the quotes that YAML would need.
func unquoted(value string) string {
	for _, quote := range []string{`"`, "'"} {
		if strings.Count(value, quote) == 2 && strings.HasPrefix(value, quote) && strings.HasSuffix(value, quote) {
			return value[1 : len(value)-1]
		}
	}
	return value
}
