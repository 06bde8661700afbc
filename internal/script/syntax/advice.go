package syntax

import (
	"slices"
	"strings"
)

var keywords = strings.Fields(`False None True and as assert async await break class continue def del elif else except finally for from
	global if import in is lambda nonlocal not or pass raise return try while with yield`)

func isKeyword(name string) bool { return slices.Contains(keywords, name) }

func keywordAsName(t token) *Error {
	return Errorf(t, "%s is one of Python's own words, so it cannot be a name. Call it something else, such as %[1]s_.", t.text)
}

// advice explains the signs and words that are most often met where they cannot stand.
var advice = map[string]string{
	"^":        "Python writes a power as **, as in x**2. ^ is something else.",
	"^=":       "Python writes a power as **, as in x**2. ^ is something else.",
	"=":        "= gives a name a value, and cannot stand here. To compare, write ==.",
	":=":       "a script has no :=. Give the name its value on a line of its own.",
	"&&":       "Python writes && as and.",
	"||":       "Python writes || as or.",
	"!":        "Python writes ! as not, and a factorial n! as exp(lgamma(n + 1)).",
	"{":        "a script has no dictionaries or sets, and a block needs no braces: end the line with a colon, and indent.",
	"for":      "a script has no comprehensions. Arithmetic works on a whole vector at once, as in sum(v**2); or write a for loop.",
	"lambda":   "a script has no lambda. Define the function with def.",
	"global":   "a script has no global: a step may not remember anything, or its chain would not be Markov.",
	"nonlocal": "a script has no nonlocal. Return the new value.",
	"is":       "a script has no is. To compare numbers, write ==.",
	"in":       "a script has in only in a for loop. To test a range, write low < x < high.",
}

var unsupported = strings.Fields("assert async await class del except finally raise try with yield << >> @ @=")

// unexpected is the error for the next token, where something else was wanted.
func (p *parser) unexpected(wanted string) *Error {
	t := p.peek()
	switch {
	case t.kind == textToken:
		return Errorf(t, "a script works with numbers alone, and has text only in comments and docstrings.")
	case t.kind < nameToken:
		return Errorf(t, "the line ends too soon: it needs %s.", wanted)
	case advice[t.text] != "":
		return Errorf(t, "%s", advice[t.text])
	case t.is(unsupported...):
		return Errorf(t, "%s is Python that a script does not have.", t.text)
	case t.kind != signToken && !isKeyword(t.text):
		return Errorf(t, "something is missing before %s. Is it an operator such as *, or a comma?", t.text)
	}
	return Errorf(t, "%s cannot stand here, where Python needs %s.", t.text, wanted)
}

// Suggest returns " Did you mean …?" with the known name that is nearest to a misspelt one, or "" if none is near.
func Suggest(name string, known []string) string {
	best, least := "", 2+len(name)/6
	for _, candidate := range slices.Sorted(slices.Values(known)) {
		if len(name) > 3 && best == "" && strings.HasPrefix(candidate, name) {
			best = candidate
		}
		if abs(len(candidate)-len(name)) >= least || len(name) > 40 {
			continue
		}
		// Any one letter is one edit from any other.
		if distance := editDistance(strings.ToLower(name), strings.ToLower(candidate)); distance < min(least, len(name), len(candidate)) {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return " Did you mean " + best + "?"
}

func abs(n int) int { return max(n, -n) }

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			replace := d[i-1][j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, replace)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
