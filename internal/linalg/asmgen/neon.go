package main

import (
	"fmt"
	"strings"
)

// neon emits arm64 assembly as text, since avo has no ARM back end. Go's assembler lacks most
// floating-point vector instructions, so those are written as encoded words.
type neon struct {
	text   strings.Builder
	single bool
}

// scratch holds computed addresses.
const scratch = "R15"

func (m *neon) emit(format string, args ...any) { fmt.Fprintf(&m.text, "\t"+format+"\n", args...) }

func (m *neon) name() string     { return "neon" }
func (m *neon) vectorBytes() int { return 16 }
func (m *neon) tileVectors() int { return 4 }
func (m *neon) fuses() bool      { return true }

func (m *neon) begin(function string, elementBytes int, params []param) {
	m.single = elementBytes == 4
	fmt.Fprintf(&m.text, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", function, 8*len(params))
	for i, p := range params {
		m.emit("MOVD %s+%d(FP), R%d", p.name, 8*i, i)
	}
}

func (m *neon) end()                    { m.emit("RET") }
func (m *neon) move(dst, src integer)   { m.emit("MOVD R%d, R%d", src, dst) }
func (m *neon) advance(dst, by integer) { m.emit("ADD R%d, R%d", by, dst) }
func (m *neon) label(name string)       { fmt.Fprintf(&m.text, "\n%s:\n", name) }
func (m *neon) advanceBy(dst integer, by int) {
	m.emit("%s $%d, R%d", pick(by < 0, "SUB", "ADD"), max(by, -by), dst)
}

func (m *neon) jumpIfBelow(r integer, limit int, label string) {
	m.emit("CMP $%d, R%d\n\tBLT %s", limit, r, label)
}

func (m *neon) jumpIfAtLeast(r integer, limit int, label string) {
	m.emit("CMP $%d, R%d\n\tBGE %s", limit, r, label)
}

// base returns a register holding the address without its offset.
func (m *neon) base(a address) string {
	if a.index == noIndex {
		return fmt.Sprintf("R%d", a.base)
	}
	m.emit("ADD R%d, R%d, %s", a.index, a.base, scratch)
	return scratch
}

func (m *neon) zero(v vector) { m.apply(bitXor, v, v, v) }
func (m *neon) load(v vector, from address) {
	m.emit("FMOVQ %d(%s), F%d", from.offset, m.base(from), v)
}
func (m *neon) store(v vector, to address) { m.emit("FMOVQ F%d, %d(%s)", v, to.offset, m.base(to)) }
func (m *neon) prefetch(from address)      { m.emit("PRFM %d(%s), PLDL2KEEP", from.offset, m.base(from)) }

func (m *neon) shiftBitsLeft(v vector, by int)  { m.emit("VSHL $%d, V%d.D2, V%d.D2", by, v, v) }
func (m *neon) shiftBitsRight(v vector, by int) { m.emit("VUSHR $%d, V%d.D2, V%d.D2", by, v, v) }

func (m *neon) loadWidened(v vector, from address) {
	m.emit("FMOVD %d(%s), F%d", from.offset, m.base(from), v)
	m.word("FCVTL", 0x0e617800, v, v, 0)
}

func (m *neon) storeNarrowed(v vector, to address) {
	m.word("FCVTN", 0x0e616800, v, v, 0)
	m.emit("FMOVD F%d, %d(%s)", v, to.offset, m.base(to))
}

func (m *neon) lanes() string { return pick(m.single, "S4", "D2") }

func (m *neon) broadcast(v vector, from address) {
	base := m.base(from)
	if from.offset != 0 {
		m.emit("ADD $%d, %s, %s", from.offset, base, scratch)
		base = scratch
	}
	m.emit("VLD1R (%s), [V%d.%s]", base, v, m.lanes())
}

func (m *neon) multiplyAdd(sum, a, b vector) {
	m.emit("VFMLA V%[1]d.%[4]s, V%[2]d.%[4]s, V%[3]d.%[4]s", b, a, sum, m.lanes())
}

func (m *neon) multiplyAddFrom(sum, a vector, b address, spare vector) {
	m.load(spare, b)
	m.multiplyAdd(sum, a, spare)
}

func (m *neon) word(mnemonic string, opcode uint32, dst, a, b vector) {
	m.emit("WORD $0x%08x // %s V%d, V%d, V%d", opcode|uint32(b<<16|a<<5|dst), mnemonic, b, a, dst)
}

func (m *neon) apply(op operation, dst, a, b vector) {
	encoding := map[operation]struct {
		mnemonic string
		opcode   uint32
	}{
		add: {"FADD", 0x4e60d400}, sub: {"FSUB", 0x4ee0d400}, mul: {"FMUL", 0x6e60dc00}, div: {"FDIV", 0x6e60fc00},
		minimum: {"FMIN", 0x4ee0f400}, maximum: {"FMAX", 0x4e60f400},
		bitAnd: {"AND", 0x4e201c00}, bitOr: {"ORR", 0x4ea01c00}, bitXor: {"EOR", 0x6e201c00}, bitSub: {"SUB", 0x6ee08400},
	}[op]
	m.word(encoding.mnemonic, encoding.opcode, dst, a, b)
}

func (m *neon) storeSums(vs [4]vector, _ vector, to address) {
	pairwise := func(a, b vector) { m.word("FADDP", pick[uint32](m.single, 0x6e20d400, 0x6e60d400), a, a, b) }
	pairwise(vs[0], vs[1])
	pairwise(vs[2], vs[3])
	if m.single {
		pairwise(vs[0], vs[2])
		m.store(vs[0], to)
		return
	}
	m.store(vs[0], to)
	to.offset += 16
	m.store(vs[2], to)
}
