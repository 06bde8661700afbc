package xlsx

import (
	"archive/zip"
	"regexp"
	"strconv"
	"strings"
)

// richText joins the runs of a string item. It leaves out the phonetic guides that Japanese workbooks add.
type richText struct {
	joined          []byte
	inText, inGuide bool
}

func (r *richText) start(name string) {
	switch name {
	case "t":
		r.inText = true
	case "rPh":
		r.inGuide = true
	}
}

func (r *richText) text(text []byte) {
	if r.inText && !r.inGuide {
		r.joined = append(r.joined, text...)
	}
}

func (r *richText) end(name string) {
	switch name {
	case "t":
		r.inText = false
	case "rPh":
		r.inGuide = false
	}
}

// take returns the text so far, and begins another.
func (r *richText) take() string {
	text := unescape(string(r.joined))
	r.joined = r.joined[:0]
	return text
}

var escapedLetter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedLetter.ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[2:6], 16, 16) // the pattern has checked it
		return string(rune(code))
	})
}

// readTexts reads the table of shared strings.
func (b *Book) readTexts(part *zip.File) error {
	const textsAtOnce, bytesPerText = 4096, 3 * 16 // with the room that a growing list leaves
	var item richText
	return b.walkPart(part, visitor{
		start: func(name string, _ attributes) { item.start(name) },
		text:  item.text,
		end: func(name string) error {
			item.end(name)
			if name == "si" {
				if len(b.texts)%textsAtOnce == 0 {
					b.budget.Take(textsAtOnce * bytesPerText)
				}
				b.texts = append(b.texts, tidy(item.take()))
			}
			return nil
		},
	})
}
