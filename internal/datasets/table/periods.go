package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"

	"gradlab/internal/datasets/days"
)

// span is the length of a period, as notes name it.
type span string

const (
	halfYear span = "half-year"
	quarter  span = "quarter"
	month    span = "month"
	week     span = "ISO week"
)

var monthsIn = map[span]int{halfYear: 6, quarter: 3, month: 1}

// spanWords has the French T and the Nordic K for a quarter, S for a semester, and the German KW for a week.
var spanWords = map[string]span{
	"h": halfYear, "s": halfYear, "half": halfYear,
	"q": quarter, "qtr": quarter, "quarter": quarter, "t": quarter, "k": quarter, "季度": quarter, "분기": quarter,
	"m": month, "month": month, "月": month, "월": month,
	"w": week, "wk": week, "week": week, "cw": week, "kw": week,
}

// period is a part of a year, as a cell writes it. Its number may be one that no year has.
type period struct {
	span         span
	year, number int
	// weekday counts from 1, where a week has one after it.
	weekday int
	// order has a letter for each of the cell's parts; see partsOf.
	order      string
	yearDigits int
}

func (p period) hasShortYear() bool { return p.yearDigits < 4 }

// start returns the first day, in days since 1970, or NaN if there is no such period.
func (p period) start() float64 {
	year := p.year
	if p.hasShortYear() {
		year = firstShortYear + (year+100-firstShortYear%100)%100
	}
	if p.span == week {
		fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC) // which is always in week 1
		monday := fourth.AddDate(0, 0, 7*(p.number-1)-(int(fourth.Weekday())+6)%7)
		if _, number := monday.ISOWeek(); number != p.number || p.weekday > 7 {
			return math.NaN()
		}
		return days.Of(monday) + float64(max(0, p.weekday-1))
	}
	months := monthsIn[p.span]
	if p.number < 1 || p.number*months > 12 {
		return math.NaN()
	}
	return days.Of(time.Date(year, time.Month(1+(p.number-1)*months), 1, 0, 0, 0, 0, time.UTC))
}

// monthNamed takes a month's English name or its first three letters or more, in lower case. It returns 0 for another word.
func monthNamed(word string) int {
	for m := time.January; m <= time.December && len(word) >= 3; m++ {
		if name := m.String(); len(word) <= len(name) && strings.EqualFold(name[:len(word)], word) {
			return int(m)
		}
	}
	return 0
}

var (
	twoNumbers = regexp.MustCompile(`^\d+[-/]\d+$`)
	fillers    = map[string]bool{"fy": true, "of": true, "st": true, "nd": true, "rd": true, "th": true, "年": true, "年第": true, "년": true}
)

// cutPart returns a text's first run of digits or of other characters, less the marks that part them.
func cutPart(text string) (part, rest string) {
	const marks = " /_:.'’-"
	text = strings.TrimLeft(text, marks)
	end := strings.IndexFunc(text, func(r rune) bool { return (r >= '0' && r <= '9') != isDigit(text[0]) || strings.ContainsRune(marks, r) })
	if end < 0 {
		return text, ""
	}
	return text[:end], text[end:]
}

// partsOf cuts a cell into words and numbers. In order, Y is a year in full, N a number of one or two digits, M a month's
// name and S a word for a span. The order is empty if the cell has anything else.
func partsOf(cell string) (order string, numbers []string, word string) {
	for part, rest := cutPart(strings.Replace(cell, ", ", " ", 1)); part != ""; part, rest = cutPart(rest) {
		switch {
		case isDigit(part[0]) && len(part) == 4 && part[0] != '0' && wholeNumber(part) <= lastYear:
			order, numbers = order+"Y", append(numbers, part)
		case isDigit(part[0]) && len(part) <= 2:
			order, numbers = order+"N", append(numbers, part)
		case spanWords[part] != "":
			order, word = order+"S", part
		case monthNamed(part) > 0:
			order, word = order+"M", part
		case !fillers[part]:
			return "", nil, ""
		}
	}
	return order, numbers, word
}

// parsePeriod reads 2010 Q1, 1Q10, Jan-15, 2015M01, 01/2015, 2020-W01 and their like.
func parsePeriod(cell string) (p period, ok bool) {
	if from, to, cut := strings.Cut(cell, "/"); cut && len(from) == len(time.DateOnly) && len(to) == len(from) {
		return weekBetween(from, to)
	}
	// Most cells of text, and most days, are ruled out here at little cost.
	const shortest, longest, mostDigits = 4, 30, 7
	if len(cell) < shortest || len(cell) > longest {
		return p, false
	} else if digits := countDigits(cell); digits == 0 || digits > mostDigits {
		return p, false
	}
	cell = strings.ToLower(width.Fold.String(cell))
	order, numbers, word := partsOf(cell)
	p = period{span: spanWords[word], order: order}
	var year, number string
	switch order {
	case "YSN", "YNS":
		year, number = numbers[0], numbers[1]
	case "SNY", "NSY":
		number, year = numbers[0], numbers[1]
	case "YSNN":
		year, number, p.weekday = numbers[0], numbers[1], wholeNumber(numbers[2])
		if p.span != week || p.weekday == 0 {
			return p, false
		}
	case "SNN", "NSN": // too like a code, but for quarters
		if number, year = numbers[0], numbers[1]; len(number) == 2 && order == "NSN" {
			number, year = year, number
		}
		if !strings.HasPrefix(word, "q") || len(year) != 2 || len(number) != 1 {
			return p, false
		}
	case "YM", "MY", "MN", "NM":
		p.span, year, number = month, numbers[0], strconv.Itoa(monthNamed(word))
	case "YN", "NY", "NN":
		if p.span, number, year = month, numbers[0], numbers[1]; order == "YN" {
			number, year = year, number
		}
		if !twoNumbers.MatchString(cell) || (order == "NN" && len(number)+len(year) != 4) {
			return p, false
		}
	default:
		return p, false
	}
	p.year, p.yearDigits, p.number = wholeNumber(year), len(year), wholeNumber(number)
	// Only a month's name shows that an early year is one. Otherwise the cell is more likely a code, such as 1001-2.
	return p, p.hasShortYear() || p.year >= firstYear || strings.Contains(order, "M") || (order == "YN" && len(number) == 2)
}

// weekBetween reads a week by its first and last days, as pandas writes 2020-01-06/2020-01-12.
func weekBetween(from, to string) (p period, ok bool) {
	first, err := time.Parse(time.DateOnly, from)
	p = period{span: week, yearDigits: 4, weekday: 1 + (int(first.Weekday())+6)%7}
	p.year, p.number = first.ISOWeek()
	return p, err == nil && first.AddDate(0, 0, 6).Format(time.DateOnly) == to
}

func countDigits(cell string) (count int) {
	for _, r := range cell {
		if unicode.IsDigit(r) {
			count++
		}
	}
	return count
}

func wholeNumber(digits string) int {
	number, _ := strconv.Atoi(digits) // none are 0
	return number
}

// looksLikePeriod leaves out 01/15, which only its column can show to be one.
func looksLikePeriod(cell string) bool {
	p, ok := parsePeriod(cell)
	return ok && p.order != "NN" && !math.IsNaN(p.start())
}
