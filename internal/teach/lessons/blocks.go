package lessons

import (
	"regexp"
	"strings"
)

// passage is some of a file's lines. line is the first one's number, or 0 if the file has no such passage.
type passage struct {
	text string
	line int
}

func (p passage) blank() bool { return strings.TrimSpace(p.text) == "" }

// setting is a line that reads "name: value".
type setting struct {
	name, value string
	line        int
}

// block is what stands between "::: kind argument" and ":::". Prose between blocks has no kind, and a heading has its own.
type block struct {
	kind, argument     string
	line               int
	settings           []setting
	body, hint, answer passage
}

const kindHeading = "#"

var (
	markerLine  = regexp.MustCompile(`^ {0,3}:::+\s*(\S*)\s*(.*?)\s*$`)
	settingLine = regexp.MustCompile(`^([a-z][a-z0-9_-]*):(?:\s+(.*?))?\s*$`)
	headingLine = regexp.MustCompile(`^##?\s+(.*?)(\s+#+)?\s*$`)
)

// marker returns the words after a line's ":::", if it has that.
func (l line) marker() (kind, argument string, found bool) {
	if match := markerLine.FindStringSubmatch(l.text); match != nil && !l.inCode {
		return match[1], match[2], true
	}
	return "", "", false
}

// until splits lines at the first of some sort.
func until(lines []line, is func(line) bool) (before, rest []line) {
	for i, l := range lines {
		if is(l) {
			return lines[:i], lines[i:]
		}
	}
	return lines, nil
}

func isMarker(l line) bool {
	_, _, found := l.marker()
	return found
}

func isHeading(l line) bool { return !l.inCode && headingLine.MatchString(l.text) }

// blocks cuts a lesson's body up.
func (r *reader) blocks(lines []line) (all []block) {
	for len(lines) > 0 {
		b := block{line: lines[0].number}
		switch kind, _, marked := lines[0].marker(); {
		case marked && kind == "":
			r.fail(b.line, "this ::: closes nothing. A block has one, at its very end.")
			lines = lines[1:]
			continue
		case marked:
			b, lines = r.block(lines)
		case isHeading(lines[0]):
			b.kind, b.body, lines = kindHeading, passage{headingLine.FindStringSubmatch(lines[0].text)[1], b.line}, lines[1:]
		default:
			var text []line
			text, lines = until(lines, func(l line) bool { return isMarker(l) || isHeading(l) })
			if b.body = join(text); b.body.blank() {
				continue
			}
		}
		all = append(all, b)
	}
	return all
}

// block reads the block that the lines begin with.
func (r *reader) block(lines []line) (b block, rest []line) {
	b.kind, b.argument, _ = lines[0].marker()
	b.line = lines[0].number
	body, rest := until(lines[1:], isMarker)
	for ; len(body) > 0 && (settingLine.MatchString(body[0].text) || r.isComment(body[0])); body = body[1:] {
		if match := settingLine.FindStringSubmatch(body[0].text); match != nil {
			b.settings = append(b.settings, setting{match[1], match[2], body[0].number})
		}
	}
	b.body = join(body)
	for len(rest) > 0 {
		kind, argument, _ := rest[0].marker()
		section, isSection := map[string]*passage{"hint": &b.hint, "answer": &b.answer}[kind]
		if kind == "" {
			return b, rest[1:]
		} else if !isSection {
			r.fail(b.line, "this %s is not closed before the ::: %s on line %d. End it with a line that has only :::.%s",
				b.kind, kind, rest[0].number, suggest(kind, []string{"hint", "answer"}))
			return b, rest
		}
		if section.line != 0 || argument != "" {
			r.fail(rest[0].number, "a block has one ::: %s, which stands alone on its line.", kind)
		}
		section.line = rest[0].number + 1
		body, rest = until(rest[1:], isMarker)
		section.text = join(body).text
	}
	r.fail(b.line, "this %s is not closed. End it with a line that has only :::.", b.kind)
	return b, nil
}

// isComment says that a line had a comment, and nothing else.
func (r *reader) isComment(l line) bool {
	return strings.TrimSpace(l.text) == "" && strings.TrimSpace(r.source[l.number-1]) != ""
}
