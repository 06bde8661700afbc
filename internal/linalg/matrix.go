package linalg

import "unsafe"

// Float is a precision that the kernels work in.
type Float interface{ float32 | float64 }

// Padding is a number of elements that fills whole vectors on every processor.
const Padding = 16

// Matrix is a row-major view of Data.
type Matrix[T Float] struct {
	Rows, Cols, Stride int
	Data               []T
}

// Dense is a matrix in double precision.
type Dense = Matrix[float64]

// Pad rounds n up to a multiple of Padding.
func Pad(n int) int { return (n + Padding - 1) / Padding * Padding }

// SizeOf is the size of one T in bytes.
func SizeOf[T Float]() int { return int(unsafe.Sizeof(T(0))) }

func strideOf[T Float](cols int) int {
	const page = 4096
	stride := Pad(cols)
	if stride*SizeOf[T]()%page == 0 {
		stride += Padding // rows a whole page apart would compete for one set of the cache
	}
	return stride
}

// DenseBytes is the memory that NewDense takes.
func DenseBytes(rows, cols int) int { return 8 * (rows*strideOf[float64](cols) + Padding) }

// NewMatrix returns a zero matrix whose rows start on cache lines. Slice can widen it to Pad(cols).
func NewMatrix[T Float](rows, cols int) Matrix[T] {
	const cacheLine = 64
	size, stride := SizeOf[T](), strideOf[T](cols)
	data := make([]T, rows*stride+Padding)
	skip := int(-uintptr(start(data))%cacheLine) / size
	return Matrix[T]{rows, cols, stride, data[skip:]}
}

// NewDense is NewMatrix in double precision.
func NewDense(rows, cols int) Dense { return NewMatrix[float64](rows, cols) }

// Carve lays a matrix out as NewDense does, at the start of some space, and returns the rest. It takes DenseBytes of
// the space, and leaves it uncleared.
func Carve(space []float64, rows, cols int) (m Dense, rest []float64) {
	length := DenseBytes(rows, cols) / 8
	return Dense{rows, cols, strideOf[float64](cols), space[:length]}, space[length:]
}

// AsRow views v as a matrix of one row.
func AsRow[T Float](v []T) Matrix[T] { return Matrix[T]{1, len(v), len(v), v} }

// Row returns row i, which shares the matrix's memory.
func (m Matrix[T]) Row(i int) []T { return m.Data[i*m.Stride : i*m.Stride+m.Cols] }

// Slice views rows [top, bottom) and columns [left, right).
func (m Matrix[T]) Slice(top, bottom, left, right int) Matrix[T] {
	return Matrix[T]{bottom - top, right - left, m.Stride, m.Data[min(top*m.Stride+left, len(m.Data)):]}
}

// RowRange views rows [top, bottom).
func (m Matrix[T]) RowRange(top, bottom int) Matrix[T] { return m.Slice(top, bottom, 0, m.Cols) }

// Clear sets every element to zero.
func (m Matrix[T]) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// Bytes is the memory that the matrix holds.
func (m Matrix[T]) Bytes() int { return len(m.Data) * SizeOf[T]() }

// Transposed returns a new matrix, mᵀ.
func (m Matrix[T]) Transposed() Matrix[T] {
	t := NewMatrix[T](m.Cols, m.Rows)
	Transpose(t, m)
	return t
}

// Transpose sets dst to srcᵀ, rounding it to dst's precision.
func Transpose[D, S Float](dst Matrix[D], src Matrix[S]) {
	i := 0
	// Eight rows at a time, so that each cache line of dst is visited once or twice.
	for ; i+8 <= src.Rows; i += 8 {
		r0, r1, r2, r3 := src.Row(i), src.Row(i+1), src.Row(i+2), src.Row(i+3)
		r4, r5, r6, r7 := src.Row(i+4), src.Row(i+5), src.Row(i+6), src.Row(i+7)
		for j := range r0 {
			to := (*[8]D)(dst.Data[j*dst.Stride+i:])
			to[0], to[1], to[2], to[3] = D(r0[j]), D(r1[j]), D(r2[j]), D(r3[j])
			to[4], to[5], to[6], to[7] = D(r4[j]), D(r5[j]), D(r6[j]), D(r7[j])
		}
	}
	for ; i < src.Rows; i++ {
		for j, v := range src.Row(i) {
			dst.Data[j*dst.Stride+i] = D(v)
		}
	}
}

// mustHold panics unless the view lies inside its data: the assembly checks nothing.
func (m Matrix[T]) mustHold(rows, cols int) {
	if m.Rows != rows || m.Cols != cols || (rows > 0 && cols > 0 && (rows-1)*m.Stride+cols > len(m.Data)) {
		panic("linalg: a matrix has the wrong shape")
	}
}

// Indices lists the integers [0, n).
func Indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// Spread picks up to count of n indices, evenly spaced from the first to the last.
func Spread(n, count int) (picked []int) {
	count = min(n, count)
	for k := range count {
		picked = append(picked, k*(n-1)/max(1, count-1))
	}
	return picked
}

// Bytes views values as this machine holds them.
func Bytes[T Float](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*SizeOf[T]())
}
