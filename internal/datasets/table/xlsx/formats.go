package xlsx

import (
	"archive/zip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// readStyles finds what each style makes of a number.
func (b *Book) readStyles(part *zip.File) error {
	custom, section := map[int]Kind{}, ""
	var formats []int
	err := b.walkPart(part, visitor{start: func(name string, a attributes) {
		id, _ := strconv.Atoi(a.get("numFmtId")) // none is General, which is 0
		switch {
		case name == "numFmts" || name == "cellStyleXfs" || name == "cellXfs" || name == "dxfs":
			section = name
		case name == "numFmt" && section == "numFmts":
			custom[id] = kindOfCode(a.get("formatCode"))
		case name == "xf" && section == "cellXfs":
			formats = append(formats, id)
		}
	}})
	for _, id := range formats {
		kind, defined := custom[id]
		if !defined {
			kind = kindOfBuiltIn(id)
		}
		b.styles = append(b.styles, kind)
	}
	return err
}

// dateOrTime is the kind of a built-in format that is a time in Chinese, and a date in Japanese and Korean.
const dateOrTime = Uncomputed + 1

// kindOfBuiltIn follows the tables in part 1, §18.8.30. Those from 27 to 36 and from 50 on are East Asian and Thai.
func kindOfBuiltIn(id int) Kind {
	switch id {
	case 9, 10, 67, 68:
		return Fraction
	case 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81:
		return Date
	case 18, 19, 20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80:
		return Time
	case 34, 35, 52, 53, 55, 56:
		return dateOrTime
	}
	return Number
}

var (
	// asWritten matches what a format shows as it stands: quoted and escaped text, padding, and a bracket with a
	// currency, locale, colour or condition.
	asWritten      = regexp.MustCompile(`"[^"]*"?|[\\_*].|\[[^\]]*\]`)
	elapsed        = regexp.MustCompile(`^\[(h+|m+|s+)\]$`)
	partsOfSeconds = regexp.MustCompile(`s[.,]0+`)
)

// kindOfCode reads a format code (§18.8.31). A code with a place for a digit shows a number, whatever letters are
// around it.
func kindOfCode(code string) Kind {
	var literal string
	code = asWritten.ReplaceAllStringFunc(strings.ToLower(code), func(part string) string {
		if elapsed.MatchString(part) {
			return "h"
		}
		if part[0] == '"' || part[0] == '\\' {
			literal += part
		}
		return " "
	})
	code = partsOfSeconds.ReplaceAllString(code, "s")
	// Of the sections for positive, negative, zero and text, the first that shows a value decides.
	sections := strings.Split(code, ";")
	code = sections[max(0, slices.IndexFunc(sections, func(s string) bool { return strings.ContainsAny(s, "0#?abcdefghijklmnopqrstuvwxyz") }))]

	if strings.ContainsAny(code, "0#?") || strings.Contains(code, "general") {
		switch {
		case strings.Contains(code, "%"):
			return Fraction
		case strings.Contains(literal, "%"):
			return Points
		}
		return Number
	}
	clock := strings.ContainsAny(code, "hs")
	calendar := strings.NewReplacer("am/pm", "", "a/p", "").Replace(code)
	switch {
	case strings.ContainsAny(calendar, "ydeb") || strings.Contains(calendar, "mmm") || strings.Contains(calendar, "aaa"):
		return Date
	case clock:
		return Time
	case strings.Contains(calendar, "m"):
		return Date
	}
	return Number
}
