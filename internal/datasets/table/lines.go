package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gradlab/internal/turn"
)

const (
	blockBytes = 64 << 10
	// longestLine holds a draw of the largest run.
	longestLine = 100_000_000
)

// lineReader decodes a file a block at a time, so that its size does not matter.
type lineReader struct {
	source *bufio.Reader
	budget turn.Budget
	// unread are bytes after the last whole line, and text is what has been decoded and not yet handed over.
	unread         []byte
	text           string
	line           int
	ended, windows bool
}

func newLineReader(r io.Reader, budget turn.Budget) (*lineReader, error) {
	source := bufio.NewReader(r)
	first, err := source.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	wide, err := wideDecoder(first)
	if wide != nil {
		source = bufio.NewReader(wide.Reader(source))
	}
	return &lineReader{source: source, budget: budget}, err
}

// next returns a line without its end, or io.EOF.
func (l *lineReader) next() (line string, err error) {
	for l.text == "" {
		if l.ended {
			return "", io.EOF
		}
		if err := l.decodeBlock(); err != nil {
			return "", err
		}
	}
	l.line++
	line, l.text, _ = strings.Cut(l.text, "\n")
	return strings.TrimPrefix(line, "\ufeff"), nil // each of several joined files may have the mark
}

func (l *lineReader) decodeBlock() error {
	whole := 0
	for whole == 0 && !l.ended {
		l.budget.Yield.Now()
		held := len(l.unread)
		if held > longestLine {
			return fmt.Errorf("line %d is longer than the limit of %d MB", l.line+1, longestLine/1_000_000)
		}
		if cap(l.unread) < held+blockBytes {
			const copies = 4 // as it is decoded and tidied
			l.budget.Take(copies * (held + 2*blockBytes))
			l.unread = slices.Grow(l.unread, held+2*blockBytes)
		}
		n, err := l.source.Read(l.unread[held : held+blockBytes])
		if l.ended = errors.Is(err, io.EOF); err != nil && !l.ended {
			return err
		}
		l.unread = l.unread[:held+n]
		if bytes.IndexByte(l.unread[held:], 0) >= 0 {
			return errNotText
		}
		if end := lastLineEnd(l.unread[held:]); end >= 0 {
			whole = held + end + 1
		}
	}
	if l.ended {
		whole = len(l.unread)
	}
	text, windows, err := decodeLines(l.unread[:whole], l.line+1)
	l.text, l.windows = text, l.windows || windows
	l.unread = l.unread[:copy(l.unread, l.unread[whole:])]
	return err
}

// lastLineEnd passes over a \r at the very end, whose \n may be in the next block.
func lastLineEnd(block []byte) int {
	block = bytes.TrimRight(block, "\r")
	return max(bytes.LastIndexByte(block, '\n'), bytes.LastIndexByte(block, '\r'))
}
