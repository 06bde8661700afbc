package table

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// Row is one row of a Stream: its cells, or else a comment without its #.
type Row struct {
	Line    int
	Cells   []string
	Comment string
}

// Stream reads text that is mostly numbers, one row at a time and of any length. Its first rows settle the layout.
type Stream struct {
	// Names has one for each column, which is empty where the header has none.
	Names     []string
	HasHeader bool
	// Shifted says that the header has no cell above the first column, as R writes row names.
	Shifted bool
	Numbers

	lines    *lineReader
	splitter *splitter
	// sampled are the lines that were read to find the delimiter, and ahead the rows that were read to find the header.
	sampled []string
	ahead   []Row
	line    int
	cells   []string
	notes   []string
	// headerComment is the comment that gave the names, if one did.
	headerComment string
}

// NewStream reads as far as it takes to find the header.
func NewStream(r io.Reader, mostColumns int, budget turn.Budget) (*Stream, error) {
	lines, err := newLineReader(r, budget)
	if err != nil {
		return nil, err
	}
	s := &Stream{lines: lines}
	if err := s.sampleLines(mostColumns); err != nil {
		return nil, err
	}
	for len(s.sampled) > 0 {
		row, err := s.split()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		budget.Take(bytesPerRow + len(row.Cells)*bytesPerCell)
		row.Cells = slices.Clone(row.Cells)
		s.ahead = append(s.ahead, row)
	}
	return s, s.findLayout()
}

// Notes say what has been decided so far.
func (s *Stream) Notes() []string {
	if s.lines.windows {
		return append(slices.Clip(s.notes), windowsNote)
	}
	return s.notes
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

// isComment takes in Markdown's fence around pasted text.
func isComment(line string) bool {
	return (strings.HasPrefix(line, "#") && !spreadsheetError.MatchString(line)) || strings.HasPrefix(line, "```")
}

func (s *Stream) nextLine() (string, error) {
	s.line++
	if len(s.sampled) == 0 {
		return s.lines.next()
	}
	line := s.sampled[0]
	s.sampled[0], s.sampled = "", s.sampled[1:]
	return line, nil
}

// split returns the next row that is not blank.
func (s *Stream) split() (Row, error) {
	for {
		line, err := s.nextLine()
		if err != nil {
			return Row{}, err
		}
		row := Row{Line: s.line}
		if !isComment(line) {
			if row.Cells, err = s.cellsOf(line); err != nil {
				return Row{}, err
			}
			if !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" }) {
				continue
			}
			if line = row.Cells[0]; !isComment(line) || filled(row.Cells) > 1 { // a spreadsheet may have quoted a comment
				return row, nil
			}
		}
		return Row{Line: row.Line, Comment: strings.Trim(line, "# \t"+string(rune(s.splitter.delimiter)))}, nil
	}
}

// cellsOf takes further lines while a quote is open.
func (s *Stream) cellsOf(text string) ([]string, error) {
	const mostLines = 20
	tooWide := func() error {
		return fmt.Errorf("line %d has more than the limit of %s columns", s.line, humanize.Comma(int64(s.splitter.mostCells)))
	}
	if s.splitter.surelyTooWide(text) {
		return nil, tooWide()
	}
	for first := s.line; ; {
		cells, _, err := s.splitter.cutRow(text, first, s.cells[:0])
		if errors.Is(err, errTooManyColumns) {
			return nil, tooWide()
		}
		if !errors.Is(err, errOpenQuote) || s.line-first == mostLines {
			s.cells = cells
			return cells, err
		}
		line, ended := s.nextLine()
		if ended != nil {
			return nil, err
		}
		text += "\n" + line
	}
}

// Next returns a comment, a row with a cell for each name, or io.EOF. The cells last until the next call.
// The header is among the rows, each time that it comes.
func (s *Stream) Next() (row Row, err error) {
	if len(s.ahead) > 0 {
		row = s.ahead[0]
		s.ahead[0], s.ahead = Row{}, s.ahead[1:]
	} else if row, err = s.split(); err != nil {
		return row, err
	}
	if s.headerComment != "" && row.Comment == s.headerComment {
		return Row{Line: row.Line, Cells: s.Names}, nil
	} else if row.Cells == nil {
		return row, nil
	}
	width := len(s.Names)
	if s.Shifted && slices.Equal(row.Cells, s.Names[1:]) {
		row.Cells = s.Names
	}
	if !fitsWidth(row.Cells, width) {
		return row, fmt.Errorf("line %d has %s, and the other rows have %d; %s", row.Line, phrase.Counted(len(row.Cells), "cell"), width, raggedHint(s.splitter.delimiter))
	}
	row.Cells = row.Cells[:width]
	return row, nil
}
