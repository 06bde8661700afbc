package store

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
)

// Part is a data set, a prior or an uploaded file. It is encoded only if its receiver lacks it.
type Part struct {
	// Key is the hash of its bytes, and Bytes their number.
	Key   string
	Bytes int
	// stream writes those bytes without holding all of them.
	stream func(io.Writer) error
}

// KeyOf returns the key of a part that has this content.
func KeyOf(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// PartOf returns content as a part.
func PartOf(content []byte) Part {
	return Part{Key: KeyOf(content), Bytes: len(content), stream: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// Encode returns the part's bytes.
func (p Part) Encode() ([]byte, error) {
	content := bytes.NewBuffer(make([]byte, 0, p.Bytes))
	err := p.stream(content)
	return content.Bytes(), err
}

// pieceBytes is the most that is written between two looks at a context.
const pieceBytes = 256 << 10

// Write writes the part's bytes, and stops soon after the context ends.
func (p Part) Write(ctx context.Context, w io.Writer) error {
	buffered := bufio.NewWriterSize(stoppable{ctx, w}, min(p.Bytes, pieceBytes))
	if err := p.stream(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

type stoppable struct {
	ctx context.Context
	to  io.Writer
}

func (s stoppable) Write(content []byte) (written int, err error) {
	for written < len(content) && err == nil {
		if err := s.ctx.Err(); err != nil {
			return written, err
		}
		var n int
		n, err = s.to.Write(content[written:min(written+pieceBytes, len(content))])
		written += n
	}
	return written, err
}

// OpenPart returns the bytes of a part as a stream, which the caller closes.
type OpenPart func(key string) (content io.ReadCloser, size int, err error)
