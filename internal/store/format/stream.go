package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"gradlab/internal/linalg"
)

// Nearly all of a prior or a data set is its matrices, and the CBOR library would copy each of them whole. So it is given
// only the outline, which is the value with empty matrices, and their rows pass straight between memory and the stream.
// Matrices are the only byte strings in these values, so they can be found without knowing the structure around them.

// CBOR's major types that have content after their head.
const (
	byteString = 2
	textString = 3
)

// head begins every CBOR item. For a string, its argument is the length.
type head struct {
	major    byte
	argument uint64
	encoded  []byte
}

var errMalformed = errors.New("it is not CBOR as gradlab writes it")

// readHead returns io.EOF only between items. The head's bytes last until the next read.
func readHead(r *bufio.Reader) (head, error) {
	first, err := r.Peek(1)
	if err != nil {
		return head{}, err
	}
	h, following := head{major: first[0] >> 5}, 0
	switch short := first[0] & 31; {
	case short < 24:
		h.argument = uint64(short)
	case short < 28:
		following = 1 << (short - 24)
	default:
		return h, errMalformed
	}
	if h.encoded, err = r.Peek(1 + following); err != nil {
		return h, io.ErrUnexpectedEOF
	}
	for _, b := range h.encoded[1:] {
		h.argument = h.argument<<8 | uint64(b)
	}
	_, err = r.Discard(len(h.encoded))
	return h, err
}

// byteStringHead is the shortest that will do, as the library's is.
func byteStringHead(length uint64) []byte {
	const first = byteString << 5
	switch {
	case length < 24:
		return []byte{first | byte(length)}
	case length <= math.MaxUint8:
		return []byte{first | 24, byte(length)}
	case length <= math.MaxUint16:
		return binary.BigEndian.AppendUint16([]byte{first | 25}, uint16(length))
	case length <= math.MaxUint32:
		return binary.BigEndian.AppendUint32([]byte{first | 26}, uint32(length))
	}
	return binary.BigEndian.AppendUint64([]byte{first | 27}, length)
}

// anyMatrix is a Matrix of either precision.
type anyMatrix interface {
	encodedBytes() int
	write(io.Writer) error
}

// writeStream writes an outline with the matrices in place of its empty ones, which they match in order.
func writeStream(w io.Writer, outline any, matrices []anyMatrix) error {
	encoded, err := Encode(outline)
	if err != nil {
		return err
	}
	items := bufio.NewReader(bytes.NewReader(encoded))
	for _, m := range matrices {
		start, end, err := nextByteString(items)
		if err != nil {
			return err
		}
		if _, err := w.Write(encoded[:start]); err != nil {
			return err
		}
		if _, err := w.Write(byteStringHead(uint64(m.encodedBytes()))); err != nil {
			return err
		}
		if err := m.write(w); err != nil {
			return err
		}
		encoded = encoded[end:]
	}
	_, err = w.Write(encoded)
	return err
}

// nextByteString reads up to the end of one, and says after how many bytes it started and ended.
func nextByteString(items *bufio.Reader) (start, end int, err error) {
	for {
		h, err := readHead(items)
		if err != nil {
			return 0, 0, err
		}
		start, end = end, end+len(h.encoded)
		if h.major == byteString || h.major == textString {
			if _, err := items.Discard(int(h.argument)); err != nil {
				return 0, 0, err
			}
			end += int(h.argument)
		}
		if h.major == byteString {
			return start, end, nil
		}
	}
}

// singleTag is the one field that holds a matrix in single precision.
const singleTag = "Single"

// streamed is an outline, and its matrices of each precision in order.
type streamed[T any] struct {
	outline T
	doubles []linalg.Dense
	singles []linalg.Matrix[float32]
}

// readStream is the inverse of writeStream. It reads to the end, and believes no length beyond the stream's size.
func readStream[T any](r io.Reader, size int) (s streamed[T], err error) {
	items, outline, lastText := bufio.NewReaderSize(r, 1<<16), []byte{}, []byte{}
	for {
		h, err := readHead(items)
		switch {
		case errors.Is(err, io.EOF):
			s.outline, err = Decode[T](outline)
			return s, err
		case err != nil:
		case h.major != byteString && h.major != textString:
			outline = append(outline, h.encoded...)
		case h.argument > uint64(size):
			err = errMalformed
		case h.major == textString:
			outline, lastText = append(outline, h.encoded...), make([]byte, h.argument)
			_, err = io.ReadFull(items, lastText)
			outline = append(outline, lastText...)
		default:
			outline = append(append(outline, byteStringHead(shapeBytes)...), make([]byte, shapeBytes)...)
			if string(lastText) == singleTag {
				s.singles, err = appendMatrix(s.singles, items, int(h.argument))
			} else {
				s.doubles, err = appendMatrix(s.doubles, items, int(h.argument))
			}
		}
		if err != nil {
			return s, err
		}
	}
}

func appendMatrix[T linalg.Float](list []linalg.Matrix[T], r io.Reader, size int) ([]linalg.Matrix[T], error) {
	m, err := readMatrix[T](r, size)
	return append(list, m), err
}

// Size counts the bytes that a function writes.
func Size(write func(io.Writer) error) (int, error) {
	var count counter
	err := write(&count)
	return int(count), err
}

type counter int

func (c *counter) Write(content []byte) (int, error) {
	*c += counter(len(content))
	return len(content), nil
}
