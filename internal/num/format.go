package num

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"gradlab/internal/phrase"
)

// Dash stands for an undefined number.
const Dash = "–"

// Format writes a number for people, to three significant digits or as a whole number.
func Format(n Float) string { return FormatDigits(n, 3) }

// FormatDigits is Format with another number of significant digits.
func FormatDigits(n Float, digits int) string {
	v, size := float64(n), math.Abs(float64(n))
	switch {
	case !n.Defined():
		return Dash
	case v == 0:
		return "0"
	case size < 1e-4 || size >= 1e9:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		return fmt.Sprint(mantissa, "e", power)
	case size >= 999.5:
		return Count(int(math.Round(v)))
	}
	return strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
}

// Count writes a whole number with commas between its thousands.
func Count(n int) string { return humanize.Comma(int64(n)) }

// Percent writes a rate.
func Percent(n Float) string {
	if !n.Defined() {
		return Dash
	}
	return fmt.Sprintf("%.0f%%", 100*n)
}

// Rounded writes a noisy figure, to two significant digits.
func Rounded(n Float) string {
	return FormatDigits(Float(phrase.RoundedTo(2, float64(n))), 2)
}
