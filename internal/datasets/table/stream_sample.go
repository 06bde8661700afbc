package table

import (
	"errors"
	"io"
	"slices"
	"strings"
)

// sampleLines takes fewer rows of a wide file, and finds the delimiter from them.
func (s *Stream) sampleLines(mostColumns int) error {
	const enoughBytes, fewestRows, mostLines = 128 << 10, 3, 100_000
	var sample strings.Builder
	for rows := 0; rows < sampleRows && (rows < fewestRows || sample.Len() < enoughBytes); {
		line, err := s.lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if len(s.sampled) == mostLines {
			return errors.New("the file begins with more than the limit of 100,000 comments and blank lines")
		}
		s.lines.budget.Take(3*len(line) + 32)
		s.sampled = append(s.sampled, line)
		if !isComment(line) && strings.TrimSpace(line) != "" {
			sample.WriteString(line + "\n")
			rows++
		}
	}
	delimiter, text := cutHint(sample.String())
	if delimiter == 0 {
		delimiter = scanner{mostColumns, s.lines.budget.Yield}.findDelimiter(beginnings(text))
	} else {
		s.sampled[slices.IndexFunc(s.sampled, func(line string) bool { return strings.HasPrefix(line, "sep=") })] = ""
	}
	s.splitter = newSplitter(delimiter, mostColumns)
	return nil
}

// beginnings keeps a sample small. If its lines are very long, the start of the last stands for them all.
func beginnings(sample string) string {
	const mostBytes = 1 << 20
	if len(sample) <= mostBytes {
		return sample
	}
	last := sample[strings.LastIndexByte(sample[:len(sample)-1], '\n')+1:]
	if len(last) < blockBytes {
		return last
	}
	return strings.ReplaceAll(last[:blockBytes], `"`, "")
}
