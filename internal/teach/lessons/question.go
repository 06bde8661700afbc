package lessons

import (
	"regexp"
	"strings"

	"gradlab/internal/teach/prose"
)

// choice is an item of a list that reads "- [ ] wrong" or "- [x] right". The indented lines under it are its reply.
type choice struct {
	text, reply prose.Text
	right       bool
	line        int
}

var choiceLine = regexp.MustCompile(`^[-*+] +\[([ xX]?)\](?: +(.*))?$`)

func isChoice(l line) bool { return !l.inCode && choiceLine.MatchString(l.text) }

// choices reads the list that a passage ends with, if it has one.
func (r *reader) choices(p passage) (lead passage, list []choice) {
	before, rest := until(new(reader).lines(p), isChoice) // any mistake in the lines has been reported
	for len(rest) > 0 {
		match, number := choiceLine.FindStringSubmatch(rest[0].text), rest[0].number
		if strings.TrimSpace(match[2]) == "" {
			r.fail(number, "this choice says nothing.")
		}
		var reply []line
		reply, rest = until(rest[1:], isChoice)
		r.dedent(reply)
		// As a heading's words, "1. More" or "> 5" starts no list or quotation.
		words := r.text(passage{"## " + match[2] + " #", number})
		words.Source, words.HTML = strings.TrimSpace(match[2]), strings.NewReplacer("<h2>", "<p>", "</h2>", "</p>").Replace(words.HTML)
		list = append(list, choice{words, r.text(join(reply)), strings.EqualFold(match[1], "x"), number})
	}
	return join(before), list
}

// dedent takes the first line's indent off a reply.
func (r *reader) dedent(reply []line) {
	var indent string
	for i, l := range reply {
		text := strings.TrimLeft(l.text, " \t")
		if text != "" && text == l.text {
			r.fail(l.number, `only choices and their replies may follow the first choice. Begin a choice with "- [ ]", and indent its reply.`)
			return
		} else if text != "" && indent == "" {
			indent = strings.TrimSuffix(l.text, text)
		}
		reply[i].text = strings.TrimPrefix(l.text, indent)
	}
}

func (r *reader) question(b block) {
	r.settings(b)
	r.sections(b)
	l := &r.lesson
	lead, list := r.choices(b.body)
	if l.Question = r.text(lead); lead.blank() || b.argument != "" {
		r.fail(b.line, "the question's words go on the lines between ::: question and its choices.")
	}
	rightAt := 0
	for i, c := range list {
		if c.right && rightAt != 0 {
			r.fail(c.line, "a question has one right choice, and the one on line %d is marked already.", rightAt)
		} else if c.right {
			l.Answer, rightAt = i, c.line
		}
		l.Choices, l.Replies = append(l.Choices, c.text), append(l.Replies, c.reply)
	}
	if len(list) < 2 {
		r.fail(b.line, `a question needs two choices or more, each on a line that begins with "- [ ]", or "- [x]" for the right one.`)
	} else if rightAt == 0 {
		r.fail(b.line, `this question has no right choice. Begin that one with "- [x]".`)
	}
}

// asks is equal for two lessons with the same question and choices, however their lines are broken.
func (l Lesson) asks() string {
	words := l.Question.Source
	for _, c := range l.Choices {
		words += " - [ ] " + c.Source
	}
	return strings.Join(strings.Fields(words), " ")
}
