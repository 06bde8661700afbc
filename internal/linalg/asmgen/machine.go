package main

// Registers are numbered; each back end maps the numbers to its own.
type (
	integer int
	vector  int
)

// noIndex marks an address without an index register.
const noIndex integer = -1

// address is base + index + offset, in bytes.
type address struct {
	base, index integer
	offset      int
}

func at(base integer, offset int) address { return address{base, noIndex, offset} }

// operation is a lane-wise operation on float64 lanes or on their bits.
type operation int

const (
	add operation = iota
	sub
	mul
	div
	// minimum and maximum pass on a NaN in their second operand.
	minimum
	maximum
	bitAnd
	bitOr
	bitXor
	// bitSub subtracts lanes as integers.
	bitSub
)

// machine is the part of a vector instruction set that the kernels need.
// Every kernel is written once against it.
type machine interface {
	name() string
	vectorBytes() int
	// tileVectors is the width of the four-row product tile that its registers can hold.
	tileVectors() int
	// fuses says that multiplyAdd rounds once.
	fuses() bool

	// begin opens a function on elements of the given size, with its parameters loaded into integers 0, 1, ….
	begin(function string, elementBytes int, params []param)
	end()

	move(dst, src integer)
	advance(dst, by integer)
	advanceBy(dst integer, by int)
	// Jumps nest as in while: jumpIfBelow goes forward, and jumpIfAtLeast goes back.
	label(name string)
	jumpIfBelow(r integer, limit int, label string)
	jumpIfAtLeast(r integer, limit int, label string)

	zero(v vector)
	load(v vector, from address)
	store(v vector, to address)
	broadcast(v vector, from address)
	prefetch(from address)
	// loadWidened and storeNarrowed convert between float32 in memory and float64 lanes.
	loadWidened(v vector, from address)
	storeNarrowed(v vector, to address)
	// multiplyAdd adds a·b to sum.
	multiplyAdd(sum, a, b vector)
	// multiplyAddFrom takes b from memory, through spare if it must.
	multiplyAddFrom(sum, a vector, b address, spare vector)
	apply(op operation, dst, a, b vector)
	shiftBitsLeft(v vector, by int)
	shiftBitsRight(v vector, by int)
	// storeSums writes the sum of each vector's lanes. It overwrites the vectors and spare.
	storeSums(vs [4]vector, spare vector, to address)
}

type param struct {
	name      string
	isPointer bool
}

func pointer(name string) param { return param{name, true} }
func count(name string) param   { return param{name, false} }

// while repeats body as long as r is at least step, taking step off r each time.
func while(m machine, label string, r integer, step int, body func()) {
	m.jumpIfBelow(r, step, label+"_done")
	m.label(label)
	body()
	m.advanceBy(r, -step)
	m.jumpIfAtLeast(r, step, label)
	m.label(label + "_done")
}
