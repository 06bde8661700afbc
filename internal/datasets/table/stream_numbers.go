package table

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Numbers is how a Stream writes them. The zero value has a decimal point, and takes no comma, since nothing has shown
// what one would mean.
type Numbers struct{ decimalComma, groupingComma bool }

// numbersOf goes by the cells that can be read in one way only, such as 0,5 and 2.25.
func numbersOf(rows []record, delimiter byte) Numbers {
	points, commas, anyComma := 0, 0, false
	for _, r := range rows {
		anyComma = anyComma || strings.Contains(strings.Join(r.cells, ""), ",")
	}
	if !anyComma {
		return Numbers{}
	}
	for _, r := range rows {
		for _, cell := range r.cells[:min(len(r.cells), MaxColumns)] {
			asPoint, asComma := isNumber(cell, point), isNumber(cell, comma)
			if asPoint && !asComma {
				points++
			} else if asComma && !asPoint {
				commas++
			}
		}
	}
	return Numbers{decimalComma: commas > points || (points == 0 && delimiter == ';'), groupingComma: points > 0 && commas == 0}
}

// Parse reads a cell as programs print one, so infinities and truth values count. A missing one is NaN.
func (n Numbers) Parse(cell string) (value float64, ok bool) {
	if !n.decimalComma || !strings.Contains(cell, ".") {
		if v, err := strconv.ParseFloat(cell, 64); err == nil || errors.Is(err, strconv.ErrRange) {
			return v, true
		}
	}
	decimal := point
	if n.decimalComma {
		decimal = comma
	}
	if n.decimalComma || n.groupingComma || !strings.Contains(cell, ",") {
		if v := parseNumber(withMinus(cell), decimal); !math.IsNaN(v) {
			return v, true
		}
	}
	switch strings.ToLower(cell) {
	case "true":
		return 1, true
	case "false":
		return 0, true
	case "-nan", "+nan", "nan(ind)", "-nan(ind)", "missing":
		return math.NaN(), true
	}
	return math.NaN(), isMissing(cell, true)
}

// NotANumber is the Fault of a word.
const NotANumber = "is not a number"

// Fault says why Parse refused a cell, in words that follow the cell.
func (n Numbers) Fault(cell string) string {
	asPoint, asComma := isNumber(cell, point), isNumber(cell, comma)
	switch {
	case asPoint && asComma:
		return "has a comma that may mark decimals or thousands; save the file with decimal points and no grouping"
	case asPoint || asComma:
		return "marks its decimals unlike the file's first rows"
	}
	return NotANumber
}
