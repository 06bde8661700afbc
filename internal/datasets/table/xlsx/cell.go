package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"gradlab/internal/datasets/days"
)

// Kind is what a cell holds, by its type and its number format.
type Kind uint8

// The kinds. A cell of those from Number to Boolean has a number for its text, with a point for decimals.
const (
	Text Kind = iota
	Number
	// Fraction is a percentage that is stored as 0.05 for 5%, and Points one that is stored as 5.
	Fraction
	Points
	// Time is a time of day or a duration, in days.
	Time
	// Boolean is 1 or 0.
	Boolean
	// Date is written as 2024-01-31, with 12:30:00 after it unless it is midnight.
	Date
	// Uncomputed is a formula without a stored value. Its text is the formula.
	Uncomputed
)

// IsNumber says whether a cell of this kind has a number for its text.
func (k Kind) IsNumber() bool { return k >= Number && k <= Boolean }

// Cell is a cell that is not empty. Columns count from 0.
type Cell struct {
	Text   string
	Column int32
	Kind   Kind
	// zeroFormula marks a formula whose stored value is 0.
	zeroFormula bool
}

// stored is a cell as its sheet has it (§18.3.1.4).
type stored struct {
	cellType, value, formula string
	style                    int
	hasFormula, hasValue     bool
}

func tidy(text string) string { return norm.NFC.String(strings.TrimSpace(text)) }

// cellOf gives an empty cell no text.
func (b *Book) cellOf(s stored) (Cell, error) {
	value := strings.TrimSpace(s.value)
	storesText := s.hasValue && (s.cellType == "str" || s.cellType == "inlineStr")
	switch {
	case s.hasFormula && value == "" && !storesText:
		return Cell{Text: "=" + s.formula, Kind: Uncomputed}, nil
	case value == "":
		return Cell{}, nil
	}
	switch s.cellType {
	case "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(b.texts) {
			return Cell{}, ErrDamaged
		}
		return Cell{Text: b.texts[index]}, nil
	case "b":
		if value == "1" || strings.EqualFold(value, "true") {
			return Cell{Text: "1", Kind: Boolean}, nil
		}
		return Cell{Text: "0", Kind: Boolean}, nil
	case "d":
		return cellOfISO(value), nil
	case "", "n":
		if number, err := strconv.ParseFloat(value, 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
			cell := b.cellOfNumber(number, s.style)
			cell.zeroFormula = s.hasFormula && number == 0
			return cell, nil
		}
	}
	return Cell{Text: tidy(unescape(value))}, nil
}

func (b *Book) cellOfNumber(number float64, style int) Cell {
	kind := Number
	if style >= 0 && style < len(b.styles) {
		kind = b.styles[style]
	}
	if kind == dateOrTime && number < 1 {
		kind = Time
	}
	if kind == Date || kind == dateOrTime {
		if text, valid := b.dateOf(number); valid {
			return Cell{Text: text, Kind: Date}
		}
		kind = Number // a spreadsheet shows ##### here
	}
	return Cell{Text: numberText(number), Kind: kind}
}

// numberText has the fewest digits that keep the value, which are those that the user typed.
func numberText(number float64) string {
	if size := math.Abs(number); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(number, 'e', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

const (
	// The serial numbers of 1 January 1970 in the two systems (§18.17.4.1).
	unixFrom1900, unixFrom1904 = 25569, 24107
	// The 1900 system counts a 29 February 1900, which never was.
	falseLeapDay = 60
)

func (b *Book) dateOf(serial float64) (text string, valid bool) {
	since1970 := serial - unixFrom1900
	switch {
	case b.from1904:
		since1970 = serial - unixFrom1904
	case math.Floor(serial) == falseLeapDay:
		return "1900-02-29", true
	case serial >= 1 && serial < falseLeapDay:
		since1970++
	}
	const startOfYear1 = -719_162
	return days.Text(since1970), since1970 >= startOfYear1 && days.IsDate(since1970)
}

// cellOfISO reads the dates and times that the strict form of the standard stores as text.
func cellOfISO(value string) Cell {
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339, time.DateOnly, "2006-01-02T15:04"} {
		if date, err := time.Parse(layout, value); err == nil {
			return Cell{Text: days.Text(days.Of(date)), Kind: Date}
		}
	}
	if clock, err := time.Parse(time.TimeOnly, strings.Trim(value, "TZ")); err == nil {
		midnight := time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)
		return Cell{Text: numberText(clock.Sub(midnight).Hours() / 24), Kind: Time}
	}
	return Cell{Text: value}
}
