package chains

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"

	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
)

// maxColumns holds without Limits, and leaves room for the draws of the largest run.
const maxColumns = 4_000_000

// Limits bound the text of all the files together, once unpacked, and the columns of each.
type Limits struct{ Bytes, Lines, Columns int }

func (l *Limits) bytesError() error {
	return fmt.Errorf("the draws pass the limit of %d MB of text; the command line takes any size", l.Bytes/1e6)
}

// openText measures a text against the limits before it is parsed, which is much slower.
func (r *Reader) openText(text io.Reader) (*table.Stream, error) {
	if r.Limits == nil {
		return table.NewStream(text, maxColumns, r.Budget)
	}
	content, err := r.readAll(io.LimitReader(text, int64(r.Limits.Bytes-r.bytes+1)))
	if err != nil {
		return nil, err
	}
	r.bytes += len(content)
	r.lines += max(bytes.Count(content, []byte("\n")), bytes.Count(content, []byte("\r")))
	switch {
	case r.bytes > r.Limits.Bytes:
		return nil, r.Limits.bytesError()
	case r.lines > r.Limits.Lines:
		return nil, fmt.Errorf("the draws pass the limit of %s; gradlab diagnose takes any number", phrase.Counted(r.Limits.Lines, "line"))
	}
	return table.NewStream(bytes.NewReader(content), r.Limits.Columns, r.Budget)
}

// checkUnpacked goes by the sizes that a zip's entries claim, so that none need be parsed.
func (r *Reader) checkUnpacked(entries []*zip.File) error {
	if r.Limits == nil {
		return nil
	}
	left := uint64(r.Limits.Bytes - r.bytes)
	for _, entry := range entries {
		if entry.UncompressedSize64 > left {
			return r.Limits.bytesError()
		}
		left -= entry.UncompressedSize64
	}
	return nil
}

func (r *Reader) readAll(file io.Reader) ([]byte, error) {
	const step, copies = 64 << 10, 3 // as the buffer doubles
	var content bytes.Buffer
	for {
		r.Budget.Yield.Now()
		r.Budget.Take(copies * step)
		if _, err := io.CopyN(&content, file, step); errors.Is(err, io.EOF) {
			return content.Bytes(), nil
		} else if err != nil {
			return nil, err
		}
	}
}
