package plan

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

const (
	lengthscalesField = "model.lengthscales"
	eachLengthscale   = "each"
)

// Lengthscales gives each input a lengthscale of its own. In JSON it is a list of numbers or the string "each", and
// as text it is A,B,… or each.
type Lengthscales struct {
	// Each leaves their values to a fit, or to the samplers that learn θ. Otherwise Values has one for each input.
	Each   bool
	Values []float64
}

// UnmarshalText reads the text form, with commas or spaces between the numbers.
func (l *Lengthscales) UnmarshalText(text []byte) error {
	*l = Lengthscales{Each: strings.TrimSpace(string(text)) == eachLengthscale}
	if l.Each {
		return nil
	}
	for word := range strings.FieldsSeq(strings.ReplaceAll(string(text), ",", " ")) {
		v, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return Mistake(lengthscalesField, "takes a number for each input, as in 1.5,2, or the word each, not %.40q", word)
		}
		l.Values = append(l.Values, v)
	}
	return nil
}

// String is the text form, with every digit.
func (l Lengthscales) String() string {
	if l.Each {
		return eachLengthscale
	}
	var words []string
	for _, v := range l.Values {
		words = append(words, strconv.FormatFloat(v, 'g', -1, 64))
	}
	return strings.Join(words, ",")
}

// MarshalJSON implements json.Marshaler.
func (l Lengthscales) MarshalJSON() ([]byte, error) {
	if l.Each {
		return json.Marshal(eachLengthscale)
	}
	return json.Marshal(append([]float64{}, l.Values...))
}

// UnmarshalJSON implements json.Unmarshaler.
func (l *Lengthscales) UnmarshalJSON(text []byte) error {
	var word string
	*l = Lengthscales{Each: json.Unmarshal(text, &word) == nil && word == eachLengthscale}
	if !l.Each && json.Unmarshal(text, &l.Values) != nil {
		return Mistake(lengthscalesField, `takes a list with a number for each input, or "each"`)
	}
	return nil
}

// lengthscales checks a term that has them, and returns one for each input. "each" becomes the data set's fitted ones,
// unless every sampler is to learn them.
func (c *checker) lengthscales(field string, t *TermSpec, fallback model.Term, data *datasets.Dataset, learnt bool) []float64 {
	inputs, given := data.Scaled.Cols, *t.Lengthscales
	if given.Each && !learnt && fallback.Lengthscales != nil {
		given = Lengthscales{Values: fallback.Lengthscales}
	}
	given.Values = data.ForEveryIndicator(given.Values)
	t.Lengthscales = &Lengthscales{Each: given.Each, Values: slices.Clone(given.Values)}
	switch {
	case t.Lengthscale != nil:
		c.fail(field, "give one lengthscale for all inputs or lengthscales for each, not both")
	case given.Each && fallback.Lengthscales != nil:
		return slices.Clone(fallback.Lengthscales)
	case given.Each:
	case len(given.Values) != inputs:
		c.fail(field, "takes one number for each input, and %s has %s, not %d", data.Title(), countInputs(data), len(given.Values))
	default:
		for _, v := range given.Values {
			c.positive(field, &v, 0)
		}
		return slices.Clone(given.Values)
	}
	return slices.Repeat([]float64{fallback.Lengthscale}, inputs)
}

// countInputs counts and names them as the user knows them.
func countInputs(data *datasets.Dataset) string {
	var names []string
	for _, source := range data.UsedSources() {
		names = append(names, source.Name)
	}
	if names == nil {
		return strconv.Itoa(data.Scaled.Cols)
	}
	return strconv.Itoa(len(names)) + listInputs(names)
}

// listInputs names the first inputs, in brackets.
func listInputs(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return " (" + phrase.Quoted(names) + ")"
}
