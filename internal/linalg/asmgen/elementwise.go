package main

import "math"

// Positions in the table of constants, which the generated Go file holds.
const (
	expLowest = iota
	expHighest
	log2E
	rounder
	minusLn2High
	minusLn2Low
	signBit
	half
	root2
	twoTo52
	biasedTwoTo52
	taylor                                // 1/0!, 1/1!, … follow
	oddReciprocals = taylor + taylorTerms // 2/1, 2/3, 2/5, … follow
)

const taylorTerms, oddTerms = 14, 10

func constants() []float64 {
	table := []float64{
		expLowest: -708, expHighest: 709, log2E: math.Log2E,
		// Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits; 1023 is the exponent's bias.
		rounder: 3<<51 + 1023,
		// The high part has trailing zeros, so that its product with the integer is exact.
		minusLn2High: -0x1.62e42fee00000p-1, minusLn2Low: 0x1.62e42fee00000p-1 - math.Ln2,
		signBit: math.Copysign(0, -1), half: 0.5,
		root2: math.Sqrt2, twoTo52: 1 << 52, biasedTwoTo52: 1<<52 + 1023,
	}
	for k := range taylorTerms {
		table = append(table, 1/math.Gamma(float64(k+1)))
	}
	for k := range oddTerms {
		table = append(table, 2/float64(2*k+1))
	}
	return table
}

// exponential returns the register holding exp(x) = 2ᵏ·exp(r), with |r| ≤ ln 2 / 2. It uses x and vectors 0 to 4.
func exponential(m machine, table integer, x vector) vector {
	const shifted, square vector = 0, 1
	even, odd, spare := vector(2), vector(3), vector(4)
	constant := func(v vector, index int) vector { return loaded(m, table, v, index) }

	m.apply(maximum, x, constant(spare, expLowest), x)
	m.apply(minimum, x, constant(spare, expHighest), x)
	m.multiplyAdd(constant(shifted, rounder), x, constant(spare, log2E))
	m.apply(sub, square, shifted, constant(spare, rounder))
	m.multiplyAdd(x, square, constant(spare, minusLn2High))
	m.multiplyAdd(x, square, constant(spare, minusLn2Low))

	// The even and odd terms form two chains, which halves the latency of Horner's rule.
	m.apply(mul, square, x, x)
	constant(even, taylor+taylorTerms-2)
	constant(odd, taylor+taylorTerms-1)
	for k := taylorTerms - 4; k >= 0; k -= 2 {
		if k == 0 && !m.fuses() {
			m.apply(mul, even, even, square)
		} else {
			m.multiplyAdd(constant(spare, taylor+k), even, square)
			even, spare = spare, even
		}
		m.multiplyAdd(constant(spare, taylor+k+1), odd, square)
		odd, spare = spare, odd
	}
	m.multiplyAdd(even, odd, x)
	if !m.fuses() { // adding the leading 1 last makes up for the extra roundings
		m.apply(add, even, even, constant(spare, taylor))
	}
	m.shiftBitsLeft(shifted, 52)
	m.apply(mul, even, even, shifted)
	return even
}

var mapParams = []param{pointer("dst"), pointer("src"), count("n"), pointer("table")}

// mapping emits a loop over n elements, for kernels with one input and one output.
func mapping(m machine, function string, dstBytes, srcBytes int, body func(dst, src address, table integer)) {
	const dst, src, n, table integer = 0, 1, 2, 3
	lanes := m.vectorBytes() / 8
	m.begin(function, 8, mapParams)
	while(m, "elements", n, lanes, func() {
		body(at(dst, 0), at(src, 0), table)
		m.advanceBy(dst, lanes*dstBytes)
		m.advanceBy(src, lanes*srcBytes)
	})
	m.end()
}

func exp(m machine, function string) {
	mapping(m, function, 8, 8, func(dst, src address, table integer) {
		const x vector = 5
		m.load(x, src)
		m.store(exponential(m, table, x), dst)
	})
}

func widen(m machine, function string) {
	mapping(m, function, 8, 4, func(dst, src address, _ integer) {
		m.loadWidened(0, src)
		m.store(0, dst)
	})
}

func narrow(m machine, function string) {
	mapping(m, function, 4, 8, func(dst, src address, _ integer) {
		m.load(0, src)
		m.storeNarrowed(0, dst)
	})
}

var logisticParams = []param{pointer("d"), pointer("x"), pointer("y"), count("n"), pointer("table"), pointer("lanes")}

// logistic emits d = y − 1/(1+exp −x). It leaves in lanes a vector of sums of yx − max(x, 0), then one of products
// of 1 + exp −|x|, whose logarithm stands in for a log1p of every element.
func logistic(m machine, function string) {
	const d, x, y, n, table, lanes integer = 0, 1, 2, 3, 4, 5
	const scratch, value, label, sum, product, zeros, sign, halves, ones vector = 5, 6, 7, 8, 9, 10, 11, 12, 13
	size := m.vectorBytes()

	m.begin(function, 8, logisticParams)
	m.zero(sum)
	m.zero(zeros)
	m.broadcast(sign, at(table, 8*signBit))
	m.broadcast(halves, at(table, 8*half))
	m.broadcast(ones, at(table, 8*taylor))
	m.broadcast(product, at(table, 8*taylor))
	while(m, "elements", n, size/8, func() {
		m.load(value, at(x, 0))
		m.load(label, at(y, 0))
		m.apply(maximum, scratch, zeros, value)
		m.apply(sub, scratch, zeros, scratch)
		m.multiplyAdd(scratch, label, value)
		m.apply(add, sum, sum, scratch)

		m.apply(bitOr, scratch, value, sign)
		p := exponential(m, table, scratch)
		m.apply(add, p, p, ones)
		m.apply(mul, product, product, p)

		// The sigmoid is ½ + sign(x)·(1/p − ½).
		m.apply(div, p, ones, p)
		m.apply(sub, p, p, halves)
		m.apply(bitAnd, value, value, sign)
		m.apply(bitXor, p, p, value)
		m.apply(sub, label, label, halves)
		m.apply(sub, label, label, p)
		m.store(label, at(d, 0))
		for _, r := range []integer{d, x, y} {
			m.advanceBy(r, size)
		}
	})
	m.store(sum, at(lanes, 0))
	m.store(product, at(lanes, size))
	m.end()
}
