package phrase

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ShellWord makes text one word of a POSIX shell. A tab, a carriage return or a byte that is not UTF-8 would not survive
// a web page and a paste into a terminal, so printf makes those. It cannot make a newline, which $(…) drops.
func ShellWord(text string) string {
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
