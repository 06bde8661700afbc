package syntax

import (
	"slices"
	"strings"
)

// MaxLength is the most bytes that a script may have.
const MaxLength = 20_000

// maxNesting bounds blocks within blocks and brackets within brackets, together.
const maxNesting = 60

// Parse reads a script. Its error is an *Error.
func Parse(source string) (file *File, err error) {
	defer Catch(&err)
	if len(source) > MaxLength {
		Fail(Pos{1 + strings.Count(source[:MaxLength], "\n"), 1}, "the script is too long: it may have 20,000 bytes, and passes that on this line.")
	}
	p := &parser{tokens: tokenise(source), numpy: []string{"np", "numpy"}}
	var body []Stmt
	for p.peek().kind != endToken {
		if !p.skipMainBlock() {
			body = append(body, p.statement()...)
		}
	}
	for _, s := range body {
		switch s.(type) {
		case *Def, *Assign:
		default:
			Fail(s, "this belongs inside a function, so indent it under a def. Outside one, a script only sets constants and defines functions.")
		}
	}
	return &File{body}, nil
}

type parser struct {
	tokens []token
	// numpy has the names that NumPy goes by.
	numpy          []string
	nesting, loops int
	inFunction     bool
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) ahead(places int) token { return p.tokens[min(places, len(p.tokens)-1)] }

func (p *parser) next() token {
	t := p.peek()
	if t.kind != endToken {
		p.tokens = p.tokens[1:]
	}
	return t
}

// is says whether a token is one of some signs or words.
func (t token) is(texts ...string) bool {
	return (t.kind == signToken || t.kind == nameToken) && slices.Contains(texts, t.text)
}

func (p *parser) accept(text string) bool {
	found := p.peek().is(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text, where string) {
	if !p.accept(text) {
		panic(p.unexpected(text + " " + where))
	}
}

func (p *parser) name(role string) token {
	t := p.peek()
	if t.kind == nameToken && isKeyword(t.text) {
		panic(keywordAsName(t))
	}
	if t.kind != nameToken {
		panic(p.unexpected(role))
	}
	return p.next()
}

// nest counts one more level, until the function that it returns is called.
func (p *parser) nest() (leave func()) {
	if p.nesting++; p.nesting > maxNesting {
		Fail(p.peek(), "this is nested more than %d deep. Give some of its parts names of their own.", maxNesting)
	}
	return func() { p.nesting-- }
}

// skipMainBlock passes over `if __name__ == "__main__":`, which Python too leaves out when it loads a script.
func (p *parser) skipMainBlock() bool {
	if !p.peek().is("if") || !p.ahead(1).is("__name__") || !p.ahead(2).is("==") || p.ahead(3).text != "__main__" {
		return false
	}
	for p.next().kind != newlineToken {
		continue
	}
	for depth := 0; depth > 0 || p.peek().kind == indentToken; {
		switch p.next().kind {
		case indentToken:
			depth++
		case dedentToken:
			depth--
		default:
		}
	}
	return true
}

// skipAnnotation passes over a type hint, which means nothing when Python runs either.
func (p *parser) skipAnnotation() {
	for depth := 0; p.peek().kind != newlineToken && (depth > 0 || !p.peek().is(",", ")", "=", ":")); p.next() {
		if p.peek().is("(", "[", "{") {
			depth++
		} else if p.peek().is(")", "]", "}") {
			depth--
		}
	}
}
