// Package templates holds the pages, as templ components.
package templates

//go:generate go tool -modfile=../../tools/go.mod templ generate -log-level warn

import (
	"fmt"
	"strconv"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/viz"
)

func colour(c viz.Colour) string { return fmt.Sprintf("light-dark(%s, %s)", c[0], c[1]) }

func dashes(pattern []float64) string { return strings.Trim(fmt.Sprint(pattern), "[]") }

func number(v float64) string { return analysis.Format(analysis.Number(v)) }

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
