package linalg

// MulAdd adds a·b to c, reading b once for every four rows of a. It suits an a of few rows; Gemm suits the rest.
// A row of c comes out the same, bit for bit, whatever other rows go with it.
func MulAdd[T Float](c, a, b Matrix[T]) { mulAdd(c, a, b, 0) }

// MulAddStreaming is MulAdd for a b that is one block of rows in a pass over a larger matrix:
// it fetches the next block into the cache as it goes.
func MulAddStreaming[T Float](c, a, b Matrix[T]) { mulAdd(c, a, b, b.Rows*b.Stride) }

// GainsFromStreaming says whether a matrix is so large that MulAddStreaming is the faster. On AMD's AVX2 processors
// the third-level cache keeps up without its help.
func GainsFromStreaming(bytes int) bool {
	if active.name == "avx2" {
		return bytes > 8<<20
	}
	return bytes > 1<<20
}

func mulAdd[T Float](c, a, b Matrix[T], ahead int) {
	c.mustHold(a.Rows, b.Cols)
	a.mustHold(c.Rows, b.Rows)
	b.mustHold(a.Cols, c.Cols)
	if b.Rows == 0 {
		return
	}
	size := SizeOf[T]()
	width, kernels := vectorPart(c.Cols, size), productsFor(size)
	for i := 0; i < c.Rows && width > 0; {
		tile, rows := kernels.tile1, 1
		if left := c.Rows - i; left >= 4 {
			tile, rows = kernels.tile4, 4
		} else if left >= 2 {
			tile, rows = kernels.tile2, 2
		}
		tile(start(c.Data[i*c.Stride:]), c.Stride*size, start(a.Data[i*a.Stride:]), a.Stride*size,
			start(b.Data), b.Stride*size, b.Rows, width*size, ahead*size)
		i += rows
	}
	if width < c.Cols {
		mulAddGo(c.Slice(0, c.Rows, width, c.Cols), a, b.Slice(0, b.Rows, width, b.Cols))
	}
}

func mulAddGo[T Float](c, a, b Matrix[T]) {
	for i := range c.Rows {
		sums, factors := c.Row(i), a.Row(i)
		k := 0
		for ; k+4 <= len(factors); k += 4 {
			f0, f1, f2, f3 := factors[k], factors[k+1], factors[k+2], factors[k+3]
			b0, b1, b2, b3 := b.Row(k)[:len(sums)], b.Row(k + 1)[:len(sums)], b.Row(k + 2)[:len(sums)], b.Row(k + 3)[:len(sums)]
			for j := range sums {
				sums[j] += f0*b0[j] + f1*b1[j] + f2*b2[j] + f3*b3[j]
			}
		}
		for ; k < len(factors); k++ {
			for j, v := range b.Row(k) {
				sums[j] += factors[k] * v
			}
		}
	}
}

// Dots sets out to v·aᵀ: out[j][i] is the dot product of v's row j and a's row i.
// A row of out comes out the same, bit for bit, whatever other rows go with it.
func Dots[T Float](out, v, a Matrix[T]) {
	out.mustHold(v.Rows, a.Rows)
	v.mustHold(out.Rows, a.Cols)
	a.mustHold(out.Cols, v.Cols)
	size := SizeOf[T]()
	width, kernels := vectorPart(a.Cols, size), productsFor(size)
	rows := a.Rows &^ 3
	if width == 0 {
		rows = 0
	}
	for j := 0; j < v.Rows && rows > 0; j += 2 {
		dots := kernels.dots2
		if j+1 == v.Rows {
			dots = kernels.dots1
		}
		dots(start(out.Data[j*out.Stride:]), out.Stride*size, start(v.Data[j*v.Stride:]), v.Stride*size,
			start(a.Data), a.Stride*size, rows, width*size)
	}
	for j := range v.Rows {
		results, vector := out.Row(j), v.Row(j)
		for i := 0; i < rows && width < a.Cols; i++ {
			results[i] += Dot(vector[width:], a.Row(i)[width:])
		}
		for i := rows; i < a.Rows; i++ {
			results[i] = Dot(vector, a.Row(i))
		}
	}
}

// Dot is the dot product of a and b, in pure Go.
func Dot[T Float](a, b []T) T {
	var s0, s1, s2, s3 T
	b = b[:len(a)]
	for len(a) >= 4 && len(b) >= 4 {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
		a, b = a[4:], b[4:]
	}
	for i, v := range a {
		s0 += v * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// CorrelationLags is how many lags Correlate computes in a call.
func CorrelationLags() int { return 4 * tileWidth() }

// Correlate adds Σₜ x[t]·y[t+k] to out[k], for k below CorrelationLags. So that its four rows can be shifted
// copies of one series, x must begin and end with that many zeros, and y must be as long as x.
func Correlate(out, x, y []float64) {
	width := tileWidth()
	depth := len(x) - 4*width
	// Row i pairs x[t + i·width] with y[t + 3·width + column], which is lag (3−i)·width + column.
	var tile [4 * 32]float64
	sums := Dense{4, width, width, tile[:]}
	MulAdd(sums, Dense{4, depth, width, x}, Dense{depth, width, 1, y[3*width:]})
	for i := range 4 {
		for column, sum := range sums.Row(i) {
			out[(3-i)*width+column] += sum
		}
	}
}
