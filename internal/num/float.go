// Package num has a number that may be undefined, and writes it for people and for JSON.
package num

import (
	"encoding/json"
	"math"
)

// Float is a float64 that is null in JSON when it is undefined, which it holds as NaN.
type Float float64

// Undefined is the Float that has no value.
func Undefined() Float { return Float(math.NaN()) }

// Defined says whether the number is finite.
func (n Float) Defined() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON writes null for an undefined number.
func (n Float) MarshalJSON() ([]byte, error) {
	if !n.Defined() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON reads null as undefined.
func (n *Float) UnmarshalJSON(text []byte) error {
	*n = Undefined()
	return json.Unmarshal(text, (*float64)(n))
}

// Floats converts a slice.
func Floats(values []float64) []Float {
	numbers := make([]Float, len(values))
	for i, v := range values {
		numbers[i] = Float(v)
	}
	return numbers
}
