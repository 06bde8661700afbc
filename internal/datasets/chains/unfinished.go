package chains

import (
	"errors"
	"io"

	"gradlab/internal/datasets/table"
)

// tailReader remembers the last byte that was read.
type tailReader struct {
	io.Reader
	last byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	if n > 0 {
		t.last = p[n-1]
	}
	return n, err
}

// endsInHalfLine says whether the row that was read last is the text's last, and has no line break after it.
func endsInHalfLine(stream *table.Stream, text *tailReader) bool {
	_, err := stream.Next()
	return errors.Is(err, io.EOF) && text.last != '\n' && text.last != '\r'
}
