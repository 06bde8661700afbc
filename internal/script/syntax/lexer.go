package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken tokenKind = iota
	newlineToken
	indentToken
	dedentToken
	nameToken
	numberToken
	textToken
	signToken
)

type token struct {
	Pos
	kind tokenKind
	text string
}

// signs has the longest first, so that ** is not read as two of *.
var signs = strings.Fields(`**= //= ** // <= >= == != += -= *= /= %= @= &= |= ^= -> := << >> && || + - * / % @ & | ^ ~ < > = ( ) [ ] { } , : ; . !`)

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// lookalikes are what a formula brings along when it is pasted from a paper or typed on a phone.
var lookalikes = map[rune]string{
	'−': "-", '–': "-", '—': "-", '×': "*", '·': "*", '∗': "*", '÷': "/", '²': "**2", '³': "**3", '√': "sqrt(…)", '∑': "sum(…)", '∞': "inf",
	'≤': "<=", '≥': ">=", '≠': "!=", '“': `"`, '”': `"`, '‘': "'", '’': "'", '（': "(", '）': ")", '，': ",", '：': ":", '\u00a0': "a plain space",
}

type lexer struct {
	Pos
	rest   string
	tokens []token
	// indents has the leading space of each open block, and open the brackets that are not yet closed.
	indents []string
	open    []token
}

func tokenise(source string) []token {
	source = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(source, "\ufeff"))
	l := &lexer{Pos: Pos{1, 1}, rest: source + "\n", indents: []string{""}}
	for l.rest != "" {
		indent := l.takeWhile(isSpace)
		if l.skipComment(); l.skip("\n") {
			continue
		}
		l.indent(indent)
		l.line()
	}
	end := Pos{1, 1}
	if len(l.tokens) > 0 {
		end = l.tokens[len(l.tokens)-1].Pos
	}
	for range l.indents[1:] {
		l.tokens = append(l.tokens, token{Pos: end, kind: dedentToken})
	}
	return append(l.tokens, token{Pos: end, kind: endToken})
}

func isSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\f' }

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isInName(r rune) bool {
	return r == '_' || isDigit(r) || unicode.IsLetter(r) || unicode.Is(unicode.Mn, r)
}

func (l *lexer) take(bytes int) string {
	taken := l.rest[:bytes]
	l.rest = l.rest[bytes:]
	for _, r := range taken {
		if l.Column++; r == '\n' {
			l.Pos = Pos{l.Line + 1, 1}
		}
	}
	return taken
}

func (l *lexer) takeWhile(wanted func(rune) bool) string {
	return l.take(len(l.rest) - len(strings.TrimLeftFunc(l.rest, wanted)))
}

func (l *lexer) skip(prefix string) bool {
	found := strings.HasPrefix(l.rest, prefix)
	if found {
		l.take(len(prefix))
	}
	return found
}

func (l *lexer) skipComment() {
	if l.skip("#") {
		l.takeWhile(func(r rune) bool { return r != '\n' })
	}
}

// indent opens or closes blocks, by a line's leading space.
func (l *lexer) indent(space string) {
	current := func() string { return l.indents[len(l.indents)-1] }
	if !strings.HasPrefix(space, current()) && !strings.HasPrefix(current(), space) {
		Fail(l, "this line is indented with a different mix of tabs and spaces from the one above. Use four spaces for each level.")
	}
	if len(space) > len(current()) {
		l.indents, l.tokens = append(l.indents, space), append(l.tokens, token{Pos: l.Pos, kind: indentToken})
	}
	for len(space) < len(current()) {
		l.indents, l.tokens = l.indents[:len(l.indents)-1], append(l.tokens, token{Pos: l.Pos, kind: dedentToken})
	}
	if space != current() {
		Fail(l, "this line's indentation matches no line above it. Lines of one block must start in the same column.")
	}
}

// line reads a logical line, which goes on while a bracket is open.
func (l *lexer) line() {
	for l.rest != "" {
		l.takeWhile(isSpace)
		l.skipComment()
		at := l.Pos
		switch {
		case l.skip("\\\n"):
		case !l.skip("\n"):
			l.tokens = append(l.tokens, l.token())
		case len(l.open) == 0:
			l.tokens = append(l.tokens, token{Pos: at, kind: newlineToken})
			return
		}
	}
	if len(l.open) == 0 {
		Fail(Pos{l.Line - 1, 1}, "the script ends after a \\, which says that the line goes on.")
	}
	unclosed := l.open[len(l.open)-1]
	Fail(unclosed, "this %s is never closed. Add a %s.", unclosed.text, closers[unclosed.text])
}

func (l *lexer) token() token {
	at := l.Pos
	first, size := utf8.DecodeRuneInString(l.rest)
	switch {
	case isDigit(first) || (first == '.' && isDigit(rune(l.rest[1]))):
		return token{at, numberToken, l.number()}
	case first == '"' || first == '\'':
		return token{at, textToken, l.quoted()}
	case isInName(first):
		name := l.takeWhile(isInName)
		if isPrefix := len(name) <= 2 && strings.Trim(name, "rbfuRBFU") == ""; isPrefix && strings.ContainsAny(l.rest[:1], `"'`) {
			return token{at, textToken, l.quoted()}
		}
		return token{at, nameToken, name}
	}
	for _, sign := range signs {
		if l.skip(sign) {
			return l.matchBracket(token{at, signToken, sign})
		}
	}
	if instead, known := lookalikes[first]; known {
		Fail(at, "Python does not know the character %q. Type %s in its place.", first, instead)
	}
	if first == 0 || (first == utf8.RuneError && size == 1) {
		Fail(at, "this is not plain text. Save the script as UTF-8.")
	}
	panic(Errorf(at, "Python does not know the character %q.", first))
}

func (l *lexer) number() string {
	at, digits := l.Pos, func(r rune) bool { return isDigit(r) || r == '_' }
	text := l.takeWhile(digits)
	if l.skip(".") {
		text += "." + l.takeWhile(digits)
	}
	for _, exponent := range []string{"e+", "e-", "E+", "E-", "e", "E"} {
		if after, found := strings.CutPrefix(l.rest, exponent); found && isDigit(rune(after[0])) {
			text += l.take(len(exponent)) + l.takeWhile(digits)
			break
		}
	}
	if name := l.takeWhile(isInName); name != "" {
		Fail(at, "%s%s is neither a number nor a name. To multiply, write %[1]s * %[2]s.", text, name)
	}
	return text
}

// quoted returns what is between quotes, as it was written.
func (l *lexer) quoted() string {
	at, quote := l.Pos, l.rest[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(l.rest, triple) {
		quote = triple
	}
	l.skip(quote)
	for i := 0; i < len(l.rest) && (l.rest[i] != '\n' || len(quote) == 3); i++ {
		if l.rest[i] == '\\' {
			i++
		} else if strings.HasPrefix(l.rest[i:], quote) {
			return l.take(i + len(quote))[:i]
		}
	}
	panic(Errorf(at, "this %s is never closed.", quote))
}

func (l *lexer) matchBracket(t token) token {
	switch t.text {
	case "(", "[", "{":
		l.open = append(l.open, t)
	case ")", "]", "}":
		if len(l.open) == 0 {
			Fail(t, "this %s closes nothing. Remove it, or add the bracket that opens it.", t.text)
		}
		opener := l.open[len(l.open)-1]
		if closers[opener.text] != t.text {
			Fail(t, "this %s does not match the %s on line %d.", t.text, opener.text, opener.Line)
		}
		l.open = l.open[:len(l.open)-1]
	}
	return t
}
