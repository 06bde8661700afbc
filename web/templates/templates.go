// Package templates holds the pages, as templ components. They take plain values, and know nothing of a server.
package templates

//go:generate go tool -modfile=../../tools/go.mod templ generate -log-level warn

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/num"
	"gradlab/internal/viz"
)

func colour(c viz.Colour) string { return fmt.Sprintf("light-dark(%s, %s)", c[0], c[1]) }

func dashes(pattern []float64) string { return strings.Trim(fmt.Sprint(pattern), "[]") }

func number(v float64) string { return num.Format(num.Float(v)) }

func exact(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// groupBy keeps the order in which the groups first appear.
func groupBy[T any](items []T, group func(T) string) (groups [][]T) {
	places := map[string]int{}
	for _, item := range items {
		if _, seen := places[group(item)]; !seen {
			places[group(item)], groups = len(groups), append(groups, nil)
		}
		groups[places[group(item)]] = append(groups[places[group(item)]], item)
	}
	return groups
}

// Sentence gives an error's text a capital and a full stop, and takes its flags away.
// A sampler's name stays as it is, and so does a script's label that is a file's name, comes before a line or begins in another alphabet.
func Sentence(text string) string {
	text = WithoutFlags(text)
	firstWord, rest, _ := strings.Cut(text, " ")
	isLabel := strings.Contains(firstWord, ".py") || (strings.HasSuffix(firstWord, ",") && strings.HasPrefix(rest, "line "))
	if _, isSampler := sampler.Find(firstWord); !isSampler && !isLabel && text[0] < utf8.RuneSelf {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	if strings.HasSuffix(text, ":") || strings.HasSuffix(text, "?") { // a line of Python, or "Did you mean …?"
		return text
	}
	return strings.TrimSuffix(text, ".") + "."
}

// HTML renders a component.
func HTML(ctx context.Context, component templ.Component) (string, error) {
	var html strings.Builder
	err := component.Render(ctx, &html)
	return html.String(), err
}
