// Package phrase puts lists, counts and round numbers into messages.
package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// And lists words as a sentence does.
func And(words []string) string { return english.WordSeries(words, "and") }

// Or lists alternatives.
func Or(words []string) string { return english.WordSeries(words, "or") }

// FirstOf cuts a long list short, and ends it with a count of the rest, such as "7 more".
func FirstOf(words []string, most int) []string {
	if len(words) <= most {
		return words
	}
	return append(words[:most:most], fmt.Sprint(len(words)-most, " more"))
}

// Quoted lists the first of some names from a user's file. The list is one short line, whatever they hold.
func Quoted(names []string) string {
	const most = 20
	list := AllQuoted(names[:min(len(names), most)])
	if len(names) > most {
		list += " and " + humanize.Comma(int64(len(names)-most)) + " more"
	}
	return list
}

// AllQuoted leaves no name out, though it cuts long ones short.
func AllQuoted(names []string) string {
	var quoted []string
	for _, name := range names {
		quoted = append(quoted, fmt.Sprintf("%.60q", name))
	}
	return strings.Join(quoted, ", ")
}

// Counted writes "1 row" or "1,200 rows".
func Counted(n int, noun string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(n, noun, "")
}

// RoundedTo keeps so many significant digits, so that the number is short when it is written.
func RoundedTo(digits int, v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // it has just been written
	return rounded
}

// Number writes a number to so many significant digits, with an exponent only where it is very small or large.
func Number(digits int, v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-4 || size >= 1e12) {
		return strconv.FormatFloat(v, 'g', digits, 64)
	}
	return humanize.Commaf(RoundedTo(digits, v))
}
