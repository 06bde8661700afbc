package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"gradlab/internal/linalg"
)

// Matrix is a linalg.Matrix that is encoded as bytes. The two convert to each other directly.
type Matrix[T linalg.Float] linalg.Matrix[T]

type dense = Matrix[float64]

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// swapIfBigEndian turns this machine's order into the encoding's, and back.
func swapIfBigEndian[T linalg.Float](values []byte) {
	for i := 0; !littleEndian && i < len(values); i += linalg.SizeOf[T]() {
		slices.Reverse(values[i : i+linalg.SizeOf[T]()])
	}
}

// shapeBytes hold a matrix's rows and columns.
const shapeBytes = 8

func (m Matrix[T]) encodedBytes() int { return shapeBytes + m.Rows*m.Cols*linalg.SizeOf[T]() }

// MarshalBinary writes the shape as two uint32, then the rows, all little-endian.
func (m Matrix[T]) MarshalBinary() ([]byte, error) {
	encoded := bytes.NewBuffer(make([]byte, 0, m.encodedBytes()))
	err := m.write(encoded)
	return encoded.Bytes(), err
}

func (m Matrix[T]) write(w io.Writer) error {
	_, err := w.Write(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, uint32(m.Rows)), uint32(m.Cols)))
	for i := 0; i < m.Rows && err == nil; i++ {
		row := linalg.Bytes(linalg.Matrix[T](m).Row(i))
		if !littleEndian {
			row = slices.Clone(row)
			swapIfBigEndian[T](row)
		}
		_, err = w.Write(row)
	}
	return err
}

// UnmarshalBinary lays the matrix out as linalg.NewMatrix does.
func (m *Matrix[T]) UnmarshalBinary(encoded []byte) error {
	read, err := readMatrix[T](bytes.NewReader(encoded), len(encoded))
	*m = Matrix[T](read)
	return err
}

func readMatrix[T linalg.Float](r io.Reader, size int) (m linalg.Matrix[T], err error) {
	var shape [shapeBytes]byte
	if _, err := io.ReadFull(r, shape[:]); err != nil || size < shapeBytes {
		return m, errors.New("a matrix is cut short")
	}
	rows, cols := int(binary.LittleEndian.Uint32(shape[:])), int(binary.LittleEndian.Uint32(shape[4:]))
	if uint64(rows)*uint64(cols) != uint64((size-shapeBytes)/linalg.SizeOf[T]()) {
		return m, errors.New("a matrix does not have the size that it declares")
	}
	m = linalg.NewMatrix[T](rows, cols)
	for i := 0; i < rows && err == nil; i++ {
		row := linalg.Bytes(m.Row(i))
		_, err = io.ReadFull(r, row)
		swapIfBigEndian[T](row)
	}
	return m, err
}
