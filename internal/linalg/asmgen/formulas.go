package main

// A formula finds its operands in these vectors, and may overwrite them. exponential and logarithm use those below.
const first, second, third vector = 6, 7, 8

// formulaBody returns the vector that holds its result. It may use all the others.
type formulaBody func(m machine, table integer) vector

// formulas are the kernels that map one, two or three vectors to another. linalg's formulas.go says what each is.
var formulas = []struct {
	name     string
	operands int
	body     formulaBody
}{
	{"Add", 2, arithmetic(add)}, {"Sub", 2, arithmetic(sub)}, {"Mul", 2, arithmetic(mul)}, {"Div", 2, arithmetic(div)},
	{"Choose", 3, choose}, {"ExpUnclamped", 1, expUnclamped}, {"Log", 1, logOfFirst}, {"Log1p", 1, log1p},
	{"Decay", 1, decay}, {"Softplus", 2, softplus}, {"Expit", 2, expit},
}

var formulaParams = []param{pointer("dst"), pointer("a"), pointer("b"), pointer("c"), count("n"), pointer("table")}

func formula(m machine, function string, operands int, body formulaBody) {
	const dst, a, n, table integer = 0, 1, 4, 5
	m.begin(function, 8, formulaParams)
	while(m, "elements", n, m.vectorBytes()/8, func() {
		for k := range operands {
			m.load(first+vector(k), at(a+integer(k), 0))
			m.advanceBy(a+integer(k), m.vectorBytes())
		}
		m.store(body(m, table), at(dst, 0))
		m.advanceBy(dst, m.vectorBytes())
	})
	m.end()
}

// loaded fills a vector with one of the table's constants.
func loaded(m machine, table integer, v vector, index int) vector {
	m.broadcast(v, at(table, 8*index))
	return v
}

func arithmetic(op operation) formulaBody {
	return func(m machine, _ integer) vector {
		m.apply(op, first, first, second)
		return first
	}
}

// choose makes a mask of the condition: the top three bits of 1.0 are the integer 1, and 0 − 1 has every bit set.
func choose(m machine, _ integer) vector {
	const mask vector = 0
	m.shiftBitsRight(first, 61)
	m.zero(mask)
	m.apply(bitSub, mask, mask, first)
	m.apply(bitXor, second, second, third)
	m.apply(bitAnd, second, second, mask)
	m.apply(bitXor, second, second, third)
	return second
}

// expUnclamped squares exp(x/2), and so overflows and underflows where exp does.
func expUnclamped(m machine, table integer) vector {
	m.apply(mul, first, first, loaded(m, table, 0, half))
	root := exponential(m, table, first)
	m.apply(mul, root, root, root)
	return root
}

// logarithm returns the register holding log(x + rest), for a normal x > 0 and a rest that is lost in rounding x.
// With x = 2ᵏ(1 + f) and 1 + f between √½ and √2, that is k·log 2 + 2 atanh(f/(2 + f)). It uses x, rest and vectors 0 to 4.
func logarithm(m machine, table integer, x, rest vector) vector {
	const k, scale, one, spare vector = 0, 1, 2, 3
	m.apply(mul, k, x, loaded(m, table, spare, root2))
	m.shiftBitsRight(k, 52)
	m.apply(bitOr, k, k, loaded(m, table, spare, twoTo52))
	m.apply(sub, k, k, loaded(m, table, spare, biasedTwoTo52))
	m.apply(sub, scale, loaded(m, table, spare, rounder), k)
	m.shiftBitsLeft(scale, 52)

	m.apply(mul, x, x, scale)
	m.apply(sub, spare, x, loaded(m, table, one, taylor))
	m.multiplyAdd(spare, rest, scale)
	m.apply(add, x, x, one)
	m.apply(div, x, spare, x)
	series := twiceAtanh(m, table, x, rest)
	m.zero(spare)
	m.apply(sub, k, spare, k)
	m.multiplyAdd(series, k, loaded(m, table, spare, minusLn2Low))
	m.multiplyAdd(series, k, loaded(m, table, spare, minusLn2High))
	return series
}

// twiceAtanh leaves 2(s + s³/3 + s⁵/5 + …) in s, for |s| < 0.172. It uses square and vectors 1 to 4.
func twiceAtanh(m machine, table integer, s, square vector) vector {
	const fourth vector = 1
	even, odd, spare := vector(2), vector(3), vector(4)
	m.apply(mul, square, s, s)
	m.apply(mul, fourth, square, square)
	loaded(m, table, even, oddReciprocals+oddTerms-2)
	loaded(m, table, odd, oddReciprocals+oddTerms-1)
	for k := oddTerms - 4; k >= 0; k -= 2 {
		m.multiplyAdd(loaded(m, table, spare, oddReciprocals+k), even, fourth)
		even, spare = spare, even
		m.multiplyAdd(loaded(m, table, spare, oddReciprocals+k+1), odd, fourth)
		odd, spare = spare, odd
	}
	m.multiplyAdd(even, odd, square)
	m.apply(mul, s, s, even)
	return s
}

func logOfFirst(m machine, table integer) vector {
	m.zero(second)
	return logarithm(m, table, first, second)
}

func log1p(m machine, table integer) vector {
	const one vector = 0
	m.apply(add, second, first, loaded(m, table, one, taylor))
	m.apply(sub, third, second, one)
	m.apply(sub, first, first, third)
	return logarithm(m, table, second, first)
}

func decay(m machine, table integer) vector {
	m.apply(bitOr, first, first, loaded(m, table, 0, signBit))
	return expUnclamped(m, table)
}

func softplus(m machine, _ integer) vector {
	m.zero(0)
	m.apply(maximum, first, 0, first)
	m.apply(add, first, first, second)
	return first
}

// expit's numerator is the greater of the decay and ±1, with the sign of x.
func expit(m machine, table integer) vector {
	const one, spare vector = 0, 1
	m.apply(bitAnd, first, first, loaded(m, table, spare, signBit))
	m.apply(bitOr, first, first, loaded(m, table, one, taylor))
	m.apply(maximum, first, first, second)
	m.apply(add, second, second, one)
	m.apply(div, first, first, second)
	return first
}
