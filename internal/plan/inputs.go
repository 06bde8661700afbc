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

// inputsOf counts and names those of a user's table. A built-in data set's go without saying.
func inputsOf(data *datasets.Dataset) Setting {
	const most = 20
	var names []string
	for _, source := range data.UsedSources() {
		names = append(names, shortName(source.Name))
	}
	if names == nil || data.Grid > 0 || !datasets.IsOwn(data.Name) {
		return Setting{Name: "inputs", Usual: true}
	}
	count := fmt.Sprint(len(names))
	if data.Standardise {
		count += ", standardised"
	}
	return inWords("inputs", count+": "+phrase.And(phrase.FirstOf(names, most)))
}

// lengthscaleInWords writes an idle input's as ∞.
func lengthscaleInWords(digits int, lengthscale float64) string {
	if lengthscale >= model.Idle {
		return "∞"
	}
	return phrase.Number(digits, lengthscale)
}

// lengthscalesByInput labels each, as in "1.5 (age)". A column's categories are named only if theirs differ.
// The idle inputs come last, together.
func lengthscalesByInput(data *datasets.Dataset, digits int, lengthscales []float64) (words []string) {
	var idle []string
	add := func(lengthscale float64, name string) {
		if lengthscale >= model.Idle {
			idle = append(idle, name)
		} else {
			words = append(words, fmt.Sprintf("%s (%s)", phrase.Number(digits, lengthscale), name))
		}
	}
	sources := data.Sources
	if len(datasets.InputNames(sources)) != len(lengthscales) {
		sources = nil
		for input := range lengthscales {
			sources = append(sources, datasets.Source{Name: fmt.Sprint("input ", input+1)})
		}
	}
	for _, source := range sources {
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
	if idle != nil {
		words = append(words, "∞ ("+strings.Join(idle, ", ")+")")
	}
	return words
}
