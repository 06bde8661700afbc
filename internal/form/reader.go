package form

import (
	"encoding/json"
	"net/url"
	"strconv"
	"strings"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/script/packed"
)

// reader parses fields and keeps the first mistake.
type reader struct {
	values url.Values
	err    error
}

func read[T any](r *reader, field, takes string, parse func(string) (T, error)) *T {
	text := strings.TrimSpace(r.values.Get(field))
	if text == "" {
		return nil
	}
	v, err := parse(text)
	if err != nil && r.err == nil {
		r.err = plan.Mistake(field, "takes %s, not %.40q", takes, text)
	}
	return &v
}

func (r *reader) number(field string) *float64 {
	return read(r, field, "a number, with a point for decimals and no commas", func(text string) (float64, error) { return strconv.ParseFloat(text, 64) })
}

func (r *reader) share(field string) *float64 {
	return read(r, field, "a share, as 0.55 or 55%", ParseShare)
}

// ParseShare reads 0.55 or 55%.
func ParseShare(text string) (float64, error) {
	if percent, found := strings.CutSuffix(text, "%"); found {
		text = strings.TrimSpace(percent) + "e-2"
	}
	return strconv.ParseFloat(text, 64)
}

func (r *reader) whole(field string) *int { return read(r, field, "a whole number", ParseWhole) }

func (r *reader) seed() *int64 {
	return read(r, "seed", "a whole number", func(text string) (int64, error) { return strconv.ParseInt(ungrouped(text), 10, 64) })
}

// count is number for a field that counts something, where 1,000 cannot mean 1.
func (r *reader) count(field string) *float64 {
	return read(r, field, "a number", func(text string) (float64, error) { return strconv.ParseFloat(ungrouped(text), 64) })
}

// setting returns a float64 or a string, or nil for an empty field.
func (r *reader) setting(s sampler.Setting, field string) any {
	switch {
	case strings.TrimSpace(r.values.Get(field)) == "":
		return nil
	case s.Choices != nil:
		return r.values.Get(field)
	case s.Whole:
		return float64(*r.whole(field))
	}
	return *r.number(field)
}

func (r *reader) numbers(field string) []float64 {
	list := read(r, field, "numbers with spaces between them", func(text string) (list []float64, err error) {
		for word := range strings.FieldsSeq(strings.ReplaceAll(text, ", ", " ")) {
			v, err := strconv.ParseFloat(word, 64)
			if err != nil {
				return nil, err
			}
			list = append(list, v)
		}
		return list, nil
	})
	if list == nil {
		return nil
	}
	return *list
}

// source reads a script, plain or packed. Its lines end in LF, whatever a browser sent.
func (r *reader) source(field string) string {
	text, err := packed.Text(r.values.Get(field))
	if err != nil && r.err == nil {
		r.err = plan.Mistake(field, "%s", err)
	}
	return text
}

func (r *reader) points(field string) plan.Points {
	if points := read(r, field, "pairs γ:v with commas between them, like 0.1:0.1, 10:0.5", plan.ParsePoints); points != nil {
		return *points
	}
	return nil
}

func (r *reader) lengthscales(field string) *plan.Lengthscales {
	return read(r, field, "a number for each input, with commas between them, or the word each", func(text string) (l plan.Lengthscales, err error) {
		err = l.UnmarshalText([]byte(text))
		return l, err
	})
}

func parseTerms(text string) (terms []plan.TermSpec, err error) {
	err = json.Unmarshal([]byte(text), &terms)
	return terms, err
}
