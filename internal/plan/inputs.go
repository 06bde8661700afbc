package plan

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// To a user an input is a column of their file. The model has an indicator for each category of a column of text.

// shortName puts a name from a user's file on one short line.
func shortName(name string) string {
	const most = 40
	letters := []rune(strings.Join(strings.Fields(name), " "))
	if len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return string(letters)
}

// describeInputs counts and names those of a user's table.
func describeInputs(data *datasets.Dataset) string {
	const most = 20
	var names []string
	for _, source := range data.UsedSources() {
		names = append(names, shortName(source.Name))
	}
	if names == nil || data.Grid > 0 || !datasets.IsOwn(data.Name) {
		return ""
	}
	count := fmt.Sprint(len(names))
	if data.Standardise {
		count += ", standardised"
	}
	return count + ": " + phrase.And(phrase.FirstOf(names, most))
}

// lengthscaleInWords writes an idle input's as ∞.
func lengthscaleInWords(digits int, lengthscale float64) string {
	if lengthscale >= model.Idle {
		return "∞"
	}
	return phrase.Number(digits, lengthscale)
}

// lengthscalesByInput labels each, as in "1.5 (age)". A column's categories are named only if theirs differ.
func lengthscalesByInput(data *datasets.Dataset, digits int, lengthscales []float64) (words []string) {
	add := func(lengthscale float64, name string) {
		words = append(words, fmt.Sprintf("%s (%s)", lengthscaleInWords(digits, lengthscale), name))
	}
	if len(datasets.InputNames(data.Sources)) != len(lengthscales) {
		for input, lengthscale := range lengthscales {
			add(lengthscale, fmt.Sprint("input ", input+1))
		}
		return words
	}
	for _, source := range data.Sources {
		own := lengthscales[:source.InputCount()]
		lengthscales = lengthscales[len(own):]
		switch {
		case source.Unused():
		case slices.Min(own) == slices.Max(own):
			add(own[0], shortName(source.Name))
		default:
			for k, level := range source.Levels {
				add(own[k], shortName(source.Name)+"="+shortName(level))
			}
		}
	}
	return words
}
