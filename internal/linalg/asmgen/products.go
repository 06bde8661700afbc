package main

const cacheLine = 64

var tileParams = []param{
	pointer("c"), count("ldc"), pointer("a"), count("lda"), pointer("b"), count("ldb"),
	count("depth"), count("width"), count("ahead"),
}

// tile emits C += A·B for a few rows of C. Strides and the width are in bytes.
// Each element of C is one chain of multiply-adds in the order of k, so the tile's shape never changes a result.
func tile(m machine, function string, elementBytes, rows, wide int) {
	const c, ldc, a, lda, b, ldb, depth, width, ahead, upperA, lowerA, rowB, left integer = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
	size := m.vectorBytes()

	columns := func(label string, vectors int, prefetches bool) {
		sum := func(row, v int) vector { return vector(row*vectors + v) }
		loaded := pick(rows == 1, min(vectors, 2), vectors)
		fromB := func(v int) vector { return vector(rows*vectors + v%loaded) }
		fromA := fromB(0) + vector(loaded)
		eachOfC := func(transfer func(vector, address)) {
			m.move(rowB, c)
			for row := range rows {
				for v := range vectors {
					transfer(sum(row, v), at(rowB, v*size))
				}
				m.advance(rowB, ldc)
			}
		}
		rowsOfA := []address{at(upperA, 0), {upperA, lda, 0}, at(lowerA, 0), {lowerA, lda, 0}}

		eachOfC(m.load)
		m.move(upperA, a)
		m.move(lowerA, a)
		m.advance(lowerA, lda)
		m.advance(lowerA, lda)
		m.move(rowB, b)
		m.move(left, depth)
		while(m, labelFor(label+"_depth", vectors), left, 1, func() {
			for row := range rows {
				m.broadcast(fromA, rowsOfA[row])
				for v := range vectors {
					if rows == 1 {
						m.multiplyAddFrom(sum(row, v), fromA, at(rowB, v*size), fromB(v))
						continue
					}
					if row == 0 {
						m.load(fromB(v), at(rowB, v*size))
					}
					m.multiplyAdd(sum(row, v), fromA, fromB(v))
				}
			}
			for offset := 0; prefetches && offset < vectors*size; offset += cacheLine {
				m.prefetch(address{rowB, ahead, offset})
			}
			m.advanceBy(upperA, elementBytes)
			if rows > 2 {
				m.advanceBy(lowerA, elementBytes)
			}
			m.advance(rowB, ldb)
		})
		eachOfC(m.store)
		m.advanceBy(c, vectors*size)
		m.advanceBy(b, vectors*size)
	}

	m.begin(function, elementBytes, tileParams)
	// A prefetch takes the place of a load, so there is a loop without. It also takes the columns that the first leaves.
	m.jumpIfBelow(ahead, 1, "cached")
	while(m, "streaming", width, wide*size, func() { columns("streaming", wide, true) })
	m.label("cached")
	// A pass over B takes as long for one sum as for eight, so a single row is covered in as few passes as can be.
	for _, vectors := range pick(rows == 1, []int{12, 10, 8, 6, 4, 2, 1}, []int{wide, 2, 1}) {
		while(m, labelFor("columns", vectors), width, vectors*size, func() { columns("cached", vectors, false) })
	}
	m.end()
}

var dotsParams = []param{
	pointer("out"), count("ldout"), pointer("v"), count("ldv"), pointer("a"), count("lda"),
	count("rows"), count("width"),
}

// dots emits out[j][i] = ⟨v[j], a[i]⟩ for one or two rows of v, four rows of a at a time.
// Each product has one accumulator, so it comes out the same alone or in a pair.
func dots(m machine, function string, elementBytes, vectors int) {
	const out, ldout, v, ldv, a, lda, rows, width, upperA, lowerA, inV, left integer = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
	const fromV, fromA vector = 8, 10
	size := m.vectorBytes()
	sums := [][4]vector{{0, 1, 2, 3}, {4, 5, 6, 7}}[:vectors]

	step := func(offset int) {
		for j, from := range []address{at(inV, offset), {inV, ldv, offset}}[:vectors] {
			m.load(fromV+vector(j), from)
		}
		for i, from := range []address{at(upperA, offset), {upperA, lda, offset}, at(lowerA, offset), {lowerA, lda, offset}} {
			if vectors == 1 {
				m.multiplyAddFrom(sums[0][i], fromV, from, fromA)
				continue
			}
			m.load(fromA, from)
			for j := range vectors {
				m.multiplyAdd(sums[j][i], fromA, fromV+vector(j))
			}
		}
	}

	m.begin(function, elementBytes, dotsParams)
	while(m, "rows", rows, 4, func() {
		for _, four := range sums {
			for _, sum := range four {
				m.zero(sum)
			}
		}
		for _, pair := range []integer{upperA, lowerA} {
			m.move(pair, a)
			m.advance(a, lda)
			m.advance(a, lda)
		}
		m.move(inV, v)
		m.move(left, width)
		for _, unrolled := range []int{4, 1} {
			while(m, labelFor("columns", unrolled), left, unrolled*size, func() {
				for u := range unrolled {
					step(u * size)
				}
				for _, r := range []integer{upperA, lowerA, inV} {
					m.advanceBy(r, unrolled*size)
				}
			})
		}
		for j, to := range []address{at(out, 0), {out, ldout, 0}}[:vectors] {
			m.storeSums(sums[j], fromA, to)
		}
		m.advanceBy(out, 4*elementBytes)
	})
	m.end()
}
