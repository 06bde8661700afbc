package lessons

import (
	"regexp"
	"strings"
)

// line is a line of a file, without its comments.
type line struct {
	text   string
	number int
	// inCode is true for a fenced block's lines, and its fences.
	inCode bool
}

var (
	fenceLine     = regexp.MustCompile("^[\\s>]*(?:[-*+] +|\\d+[.)] +)?(?:(```+)([^`]*)|(~~~+)(.*))$")
	codeOrComment = regexp.MustCompile("``.*?``|`[^`]*`|<!--")
)

// fenceOf returns the backticks or tildes that a line begins with, and what follows them.
func fenceOf(text string) (fence, language string) {
	if match := fenceLine.FindStringSubmatch(text); match != nil {
		return match[1] + match[3], strings.TrimSpace(match[2] + match[4])
	}
	return "", ""
}

func closes(text, fence string) bool {
	closing, language := fenceOf(text)
	return strings.HasPrefix(closing, fence) && language == ""
}

// lines finds a passage's code, and takes its comments out.
func (r *reader) lines(p passage) (all []line) {
	var fence string
	var fenceAt, commentAt int
	for i, text := range strings.Split(p.text, "\n") {
		l := line{text: text, number: p.line + i}
		if len(fence) == 3 && markerLine.MatchString(text) {
			r.fail(fenceAt, "this code is not closed before the ::: on line %d. End it with %s. To show ::: in code, fence it with four backticks.", l.number, fence)
			fence = ""
		}
		if l.inCode = fence != ""; l.inCode && closes(text, fence) {
			fence = ""
		} else if opening, _ := fenceOf(text); !l.inCode && opening != "" && commentAt == 0 {
			fence, fenceAt, l.inCode = opening, l.number, true
		} else if !l.inCode {
			l.text, commentAt = withoutComments(l, commentAt)
		}
		all = append(all, l)
	}
	if fence != "" {
		r.fail(fenceAt, "this code is not closed. End it with %s.", fence)
	}
	if commentAt != 0 {
		r.fail(commentAt, "this comment is not closed. End it with -->.")
	}
	return all
}

// withoutComments takes and returns the line at which an open comment began, or 0.
func withoutComments(l line, openAt int) (kept string, stillOpenAt int) {
	for rest := l.text; ; {
		if openAt != 0 {
			var closed bool
			if _, rest, closed = strings.Cut(rest, "-->"); !closed {
				return kept, openAt
			}
			openAt = 0
		}
		found := codeOrComment.FindStringIndex(rest)
		switch {
		case found == nil:
			return kept + rest, 0
		case rest[found[0]] == '<':
			kept, openAt = kept+rest[:found[0]], l.number
		default:
			kept += rest[:found[1]]
		}
		rest = rest[found[1]:]
	}
}

func join(lines []line) passage {
	if len(lines) == 0 {
		return passage{}
	}
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.text + "\n")
	}
	return passage{text.String(), lines[0].number}
}
