package table

import (
	"errors"
	"io"
	"slices"
	"strings"
)

const mostSampledLines = 100_000

// isSampleFull lets fewer rows do for a wide file.
func isSampleFull(rows, bytes int) bool {
	const enoughBytes, fewestRows = 128 << 10, 3
	return rows >= sampleRows || (rows >= fewestRows && bytes >= enoughBytes)
}

func isRow(line string) bool { return !isComment(line) && strings.TrimSpace(line) != "" }

// sampleLines finds the delimiter from the first rows.
func (s *Stream) sampleLines(mostColumns int) error {
	var sample strings.Builder
	for rows := 0; !isSampleFull(rows, sample.Len()); {
		line, err := s.lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if len(s.sampled) == mostSampledLines {
			return errors.New("the file begins with more than the limit of 100,000 comments and blank lines")
		}
		s.lines.budget.Take(3*len(line) + 32)
		s.sampled = append(s.sampled, line)
		if isRow(line) {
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
