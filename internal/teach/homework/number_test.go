package homework

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestANumberIsReadAsStudentsTypeIt(t *testing.T) {
	for text, want := range map[string][]float64{
		"0.41": {0.41}, "0,41": {0.41}, ",41": {0.41}, ".41": {0.41}, " 41 % ": {0.41}, "4.1e-1": {0.41}, "4,1E-1": {0.41},
		"4.1×10^-1": {0.41}, "4.1 x 10^−1": {0.41}, "1/3": {1.0 / 3}, "1 / 0,5": {2}, "−2.8": {-2.8}, "- 1/4": {-0.25}, "+3.": {3},
		"０．５": {0.5}, "0,125": {0.125}, "2.350": {2.35}, "8,000": {8000, 8}, "1,234.5": {1234.5}, "1.234,5": {1234.5},
		"50\u202f000": {50000}, "1 000,5": {1000.5}, "1,000,000": {1e6}, "1.000.000": {1e6}, "1’000.5": {1000.5}, "1234,567": {1234.567},
	} {
		got, err := ReadNumber(text)
		if err != nil || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(b) }) {
			t.Errorf("%q is read as %v, %v", text, got, err)
		}
	}
	for _, text := range []string{
		"", "%", "NaN", "inf", "1e999", "1/0", "0/0", "1/2/3", "1 1/2", "0.4 0.5", "0.4, 0.5", "1,2,3", "0x10", "1_000", "about 3", ".", "--1", "1%%",
		strings.Repeat("1", 101),
	} {
		if got, err := ReadNumber(text); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestAToleranceIncludesItsEnds(t *testing.T) {
	field := Field{Kind: Number, Key: &Key{Number: 0.41, Tolerance: 0.01}}
	exact := Field{Kind: Number, Key: &Key{Number: 8000}}
	for _, c := range []struct {
		field  Field
		answer string
		want   Outcome
	}{
		{field, "0.42", Right}, {field, "40%", Right}, {field, "0.4200001", Wrong}, {field, "0.3999999", Wrong}, {field, "41", Wrong},
		{field, " \n", Blank}, {field, "about 0.41", Undecided}, {exact, "8,000", Right}, {exact, "8e3", Right}, {exact, "8.000", Wrong},
		{exact, "8000 %", Undecided}, {exact, "80", Wrong}, {exact, "80%", Wrong},
	} {
		if got, err := (Marker{}).Mark(c.field, c.answer); err != nil || got.Outcome != c.want || strings.Contains(got.Reason, "0.01") {
			t.Errorf("%q gets %+v, %v", c.answer, got, err)
		}
	}
}
