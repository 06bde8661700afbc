package analysis

import (
	"encoding/json"
	"math"
)

// Number is a float64 that is null in JSON when it is undefined, which it holds as NaN.
type Number float64

// Undefined is the Number that has no value.
func Undefined() Number { return Number(math.NaN()) }

// Defined says whether the number is finite.
func (n Number) Defined() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON writes null for an undefined number.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Defined() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON reads null as undefined.
func (n *Number) UnmarshalJSON(text []byte) error {
	*n = Undefined()
	return json.Unmarshal(text, (*float64)(n))
}

// Numbers converts a slice.
func Numbers(values []float64) []Number {
	numbers := make([]Number, len(values))
	for i, v := range values {
		numbers[i] = Number(v)
	}
	return numbers
}
