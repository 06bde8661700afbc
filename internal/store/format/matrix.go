package format

import (
	"encoding/binary"
	"errors"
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

// MarshalBinary writes the shape as two uint32, then the rows, all little-endian.
func (m Matrix[T]) MarshalBinary() ([]byte, error) {
	encoded := make([]byte, 0, 8+m.Rows*m.Cols*linalg.SizeOf[T]())
	encoded = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(encoded, uint32(m.Rows)), uint32(m.Cols))
	for i := range m.Rows {
		encoded = append(encoded, linalg.Bytes(linalg.Matrix[T](m).Row(i))...)
	}
	swapIfBigEndian[T](encoded[8:])
	return encoded, nil
}

// UnmarshalBinary lays the matrix out as linalg.NewMatrix does.
func (m *Matrix[T]) UnmarshalBinary(encoded []byte) error {
	if len(encoded) < 8 {
		return errors.New("a matrix is cut short")
	}
	rows, cols, values := int(binary.LittleEndian.Uint32(encoded)), int(binary.LittleEndian.Uint32(encoded[4:])), encoded[8:]
	if uint64(rows)*uint64(cols) != uint64(len(values)/linalg.SizeOf[T]()) {
		return errors.New("a matrix does not have the size that it declares")
	}
	read := linalg.NewMatrix[T](rows, cols)
	for i := range rows {
		row := linalg.Bytes(read.Row(i))
		copy(row, values[i*len(row):])
		swapIfBigEndian[T](row)
	}
	*m = Matrix[T](read)
	return nil
}
