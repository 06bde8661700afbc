package intake

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Quote makes text one word of a POSIX shell. A tab, a carriage return or a byte that is not UTF-8 would not survive
// a web page and a paste into a terminal, so printf makes those. It cannot make a newline, which $(…) drops.
func Quote(text string) string {
	var word strings.Builder
	word.WriteByte('\'')
	for text != "" {
		letter, size := utf8.DecodeRuneInString(text)
		switch {
		case letter == '\'':
			word.WriteString(`'\''`)
		case letter == '\n' || unicode.IsGraphic(letter) && letter != utf8.RuneError:
			word.WriteRune(letter)
		default:
			word.WriteString(`'"$(printf '`)
			for _, b := range []byte(text[:size]) {
				fmt.Fprintf(&word, `\%03o`, b)
			}
			word.WriteString(`')"'`)
		}
		text = text[size:]
	}
	return word.String() + "'"
}

// SplitNames reads a flag's list of columns, where \, is a comma within a name. Any other backslash is itself.
func SplitNames(list string) (names []string) {
	for part := range strings.SplitSeq(list, ",") {
		if last := len(names) - 1; last >= 0 && strings.HasSuffix(names[last], `\`) {
			names[last] = strings.TrimSuffix(names[last], `\`) + "," + part
		} else {
			names = append(names, part)
		}
	}
	if last := len(names) - 1; names[last] == "" {
		return names[:last]
	}
	return names
}

// joinNames writes names as lists for SplitNames. A name that ends in a backslash ends its list, or it would escape
// the comma after it.
func joinNames(names []string) (lists []string) {
	for _, name := range names {
		name = strings.ReplaceAll(name, ",", `\,`)
		if last := len(lists) - 1; last >= 0 && !strings.HasSuffix(lists[last], `\`) {
			lists[last] += "," + name
		} else {
			lists = append(lists, name)
		}
	}
	return lists
}
