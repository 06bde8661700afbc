package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"gradlab/internal/turn"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

func (t *Table) decode(content []byte) (text string, err error) {
	start := func(prefix string) bool { return bytes.HasPrefix(content, []byte(prefix)) }
	switch {
	case start("\xd0\xcf\x11\xe0"):
		return "", errors.New("this is an old or encrypted Excel file; save it as XLSX or CSV")
	case start("\x1f\x8b"):
		return "", errors.New("this file is compressed with gzip; unpack it first")
	case start("\xff\xfe") || (len(content) > 3 && content[0] != 0 && content[1] == 0 && content[3] == 0):
		content, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(content)
	case start("\xfe\xff") || (len(content) > 3 && content[0] == 0 && content[1] != 0 && content[2] == 0):
		content, err = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(content)
	case !utf8.Valid(content):
		if row := strayByte(content); row > 0 {
			return "", fmt.Errorf("row %d has a byte that is not UTF-8, in a file that otherwise is; mend it, or save the file again", row)
		}
		t.note("The file is not UTF-8, so it was read as Windows-1252.")
		content, err = charmap.Windows1252.NewDecoder().Bytes(content)
	}
	if err != nil || bytes.IndexByte(content, 0) >= 0 {
		return "", errors.New("this is not a table: it takes CSV, TSV or space-separated text, or an XLSX workbook")
	}
	text = strings.TrimRight(strings.TrimLeft(string(content), "\ufeff"), "\x1a")
	return norm.NFC.String(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)), nil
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

func (t *Table) readText(content []byte, o Options) (records []record, delimiter byte, err error) {
	const copies = 4 // as it is decoded and tidied
	t.Budget.Take(copies * len(content))
	text, err := t.decode(content)
	if err != nil {
		return nil, 0, err
	}
	if len(text) > 5 && strings.HasPrefix(text, "sep=") && text[5] == '\n' { // Excel's hint
		delimiter, text = text[4], text[5:]
	} else {
		delimiter = findDelimiter(text, t.Budget.Yield)
	}
	if t.beginsTooWide(text, delimiter, o) {
		return nil, 0, errTooManyColumns
	}
	// The first pass keeps nothing, so a file past a limit costs no memory.
	rows, cells := 0, 0
	if err := scan(text, delimiter, t.Budget.Yield, func(r record) bool {
		rows, cells = rows+1, cells+len(r.cells)
		return rows <= MaxRows+maxTitles
	}); err != nil {
		return nil, 0, err
	} else if rows > MaxRows+maxTitles {
		return nil, 0, errTooManyRows
	}
	t.Budget.Take(rows*bytesPerRow + cells*bytesPerCell)
	records = make([]record, 0, rows)
	err = scan(text, delimiter, t.Budget.Yield, func(r record) bool {
		records = append(records, record{r.row, append([]string(nil), r.cells...)})
		return true
	})
	return records, delimiter, err
}

// beginsTooWide lays out the first rows alone, since later ones can only add to their columns of data.
func (t *Table) beginsTooWide(text string, delimiter byte, o Options) bool {
	var first []record
	wide := false
	err := scan(text, delimiter, t.Budget.Yield, func(r record) bool {
		first, wide = append(first, record{r.row, slices.Clone(r.cells)}), wide || len(r.cells) > MaxColumns
		return len(first) < sampleRows+maxTitles
	})
	trial := &Table{Budget: t.Budget}
	return err == nil && wide && errors.Is(trial.arrange(first, delimiter, o), errTooManyColumns)
}

// findDelimiter takes the one that gives the most even rows and the most numbers.
func findDelimiter(text string, yield turn.Yield) byte {
	best, bestScore := byte(','), 0.0
	for _, delimiter := range []byte("\t;,| ") {
		var sample []record
		values, cells := 0.0, 0.0
		err := scan(text, delimiter, yield, func(r record) bool {
			sample = append(sample, record{r.row, make([]string, len(r.cells))})
			for _, cell := range r.cells {
				cells++
				if looksLikeValue(cell) {
					values++
				}
			}
			return len(sample) < sampleRows
		})
		if errors.Is(err, errTooManyColumns) && delimiter != ' ' {
			return delimiter
		}
		width, share := commonWidth(sample)
		if score := share + values/max(cells, 1)/2; width > 1 && score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

// scan hands over each row that is not blank, until take returns false. Its cells last until the next.
// encoding/csv would refuse spaces around quotes, and cannot split on runs of spaces and tabs.
func scan(text string, delimiter byte, yield turn.Yield, take func(record) bool) error {
	stops, padding := string([]byte{delimiter, '\n'}), " \t"
	switch delimiter {
	case ' ':
		stops += "\t"
	case '\t':
		padding = " "
	}
	var isStop [256]bool
	for _, stop := range []byte(stops) {
		isStop[stop] = true
	}
	line, r := 1, record{row: 1}
	for more := true; more; {
		if text != "" && text[0] <= ' ' {
			text = strings.TrimLeft(text, padding)
		}
		cell, quoted := "", strings.HasPrefix(text, `"`)
		if quoted {
			end := closingQuote(text)
			if end < 0 {
				return fmt.Errorf("row %d, column %d: a quote is opened and never closed", line, len(r.cells)+1)
			}
			cell, text = strings.ReplaceAll(text[1:end], `""`, `"`), text[end+1:]
			line += strings.Count(cell, "\n")
		}
		end := 0
		for end < len(text) && !isStop[text[end]] {
			end++
		}
		more = end < len(text)
		if quoted {
			cell += text[:end]
		} else {
			cell = text[:end]
		}
		if cell = strings.TrimSpace(cell); delimiter != ' ' || quoted || cell != "" {
			r.cells = append(r.cells, cell)
		}
		if len(r.cells) > MaxColumns+2 { // row names and a trailing delimiter may come on top
			return errTooManyColumns
		}
		if !more || text[end] == '\n' {
			yield.Now()
			if filled(r.cells) > 0 && !take(r) {
				return nil
			}
			line++
			r = record{line, r.cells[:0]}
		}
		text = text[min(end+1, len(text)):]
	}
	return nil
}

func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
