package plan

import (
	"fmt"
	"math"
	"strings"
)

// checker fills in defaults and keeps the first mistake that it meets.
type checker struct {
	err error
	// sampler is the place of the entry that is being checked, if one is.
	sampler *int
}

func (c *checker) fail(field, format string, args ...any) {
	if c.err == nil {
		c.err = &FieldError{Sampler: c.sampler, Field: field, Reason: fmt.Sprintf(format, args...)}
	}
}

// or returns a pointer of its own to the given value or the default, so that a resolved spec shares nothing.
func or[T any](given *T, fallback T) *T {
	if given != nil {
		fallback = *given
	}
	return &fallback
}

func (c *checker) count(field string, given *int, fallback, low, high int) *int {
	v := or(given, fallback)
	if *v < low || *v > high {
		c.fail(field, "takes a whole number from %d to %d, not %d", low, high, *v)
	}
	return v
}

// Beyond these magnitudes, squares and products leave the range of float64.
const smallest, largest = 1e-60, 1e60

func (c *checker) positive(field string, given *float64, fallback float64) *float64 {
	v := or(given, fallback)
	if inRange := *v >= smallest && *v <= largest; !inRange {
		c.fail(field, "takes a number above 0 (from %g to %g), not %g", smallest, largest, *v)
	}
	return v
}

func (c *checker) finite(field string, v float64) {
	if inRange := math.Abs(v) <= largest; !inRange {
		c.fail(field, "takes a number from %g to %g, not %g", -largest, largest, v)
	}
}

// within checks a number that may be left out.
func (c *checker) within(field string, given *float64, meaning string, low, high float64) {
	if given != nil && !(*given >= low && *given <= high) {
		c.fail(field, "takes %s, from %g to %g, not %g", meaning, low, high, *given)
	}
}

// choose finds the named item of a list.
func choose[T any](c *checker, field, name string, list []T, nameOf func(T) string) (none T) {
	var names []string
	for _, item := range list {
		if nameOf(item) == name {
			return item
		}
		names = append(names, nameOf(item))
	}
	c.fail(field, "%.40q is not one of %s", name, strings.Join(names, ", "))
	return none
}
