package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

const windowsNote = "The file is not UTF-8, so it was read as Windows-1252."

var errNotText = errors.New("this is not a table: it takes CSV, TSV or space-separated text, or an XLSX workbook")

// wideDecoder looks at a file's first bytes. It returns a decoder for UTF-16, and nil for other text.
func wideDecoder(first []byte) (*encoding.Decoder, error) {
	start := func(prefix string) bool { return bytes.HasPrefix(first, []byte(prefix)) }
	switch {
	case start("\xd0\xcf\x11\xe0"):
		return nil, errors.New("this is an old or encrypted Excel file; save it as XLSX or CSV")
	case start("\x1f\x8b"):
		return nil, errors.New("this file is compressed with gzip; unpack it first")
	case start("\xff\xfe") || (len(first) > 3 && first[0] != 0 && first[1] == 0 && first[3] == 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder(), nil
	case start("\xfe\xff") || (len(first) > 3 && first[0] == 0 && first[1] != 0 && first[2] == 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder(), nil
	}
	return nil, nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// decode turns a whole file into UTF-8 text whose lines end in \n.
func (t *Table) decode(content []byte) (string, error) {
	wide, err := wideDecoder(content)
	if err != nil {
		return "", err
	}
	if wide != nil {
		if content, err = wide.Bytes(content); err != nil {
			return "", errNotText
		}
	}
	text, windows, err := decodeLines(content, 1)
	if windows {
		t.note(windowsNote)
	}
	return text, err
}

// decodeLines takes whole lines of UTF-8, or else of Windows-1252, and the number of the first.
func decodeLines(content []byte, firstRow int) (text string, windows bool, err error) {
	if windows = !utf8.Valid(content); windows {
		if row := strayByte(content); row > 0 && bytes.IndexByte(content, 0) < 0 {
			return "", false, fmt.Errorf("row %d has a byte that is not UTF-8, in a file that otherwise is; mend it, or save the file again", firstRow+row-1)
		}
		content, err = charmap.Windows1252.NewDecoder().Bytes(content)
	}
	if err != nil {
		return "", false, errNotText
	}
	if content, err = withoutPadding(content, firstRow); err != nil {
		return "", false, err
	}
	text = strings.TrimRight(strings.TrimLeft(string(content), "\ufeff"), "\x1a")
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	return norm.NFC.String(text), windows, nil
}

// strayByte returns the line of the first invalid byte, in text whose other accents are mostly valid UTF-8; otherwise 0.
func strayByte(content []byte) (row int) {
	balance := 0
	for at := 0; at < len(content); {
		letter, size := utf8.DecodeRune(content[at:])
		if size > 1 {
			balance++
		} else if letter == utf8.RuneError {
			balance--
			if row == 0 {
				row = 1 + bytes.Count(content[:at], []byte("\n"))
			}
		}
		at += size
	}
	if balance < 0 {
		return 0
	}
	return row
}

// withoutPadding drops the NUL bytes that fixed-width exports leave at the end of a cell. One elsewhere is damage, or no text.
func withoutPadding(content []byte, firstRow int) ([]byte, error) {
	if bytes.IndexByte(content, 0) < 0 {
		return content, nil
	}
	if bytes.ContainsFunc(content, func(r rune) bool { return r > 0 && r < '\t' }) || !bytes.Contains(content, []byte("\n")) {
		return nil, errNotText
	}
	kept := make([]byte, 0, len(content))
	for at, b := range content {
		if b != 0 {
			kept = append(kept, b)
		} else if at+1 == len(content) || strings.IndexByte("\x00\r\n\t,;|\"", content[at+1]) < 0 {
			return nil, fmt.Errorf("row %d has a NUL byte inside a cell, so the file is damaged, or is not text", firstRow+bytes.Count(content[:at], []byte("\n")))
		}
	}
	return kept, nil
}
