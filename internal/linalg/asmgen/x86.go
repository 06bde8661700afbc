package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 emits AVX2 with FMA, or AVX-512, through avo.
type x86 struct {
	avx512 bool
	single bool
}

var x86Integers = []reg.Register{
	reg.RAX, reg.RBX, reg.RCX, reg.RDX, reg.RSI, reg.RDI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R15,
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func physical(v vector, width reg.Spec) reg.Register { return reg.Vector.Lookup(reg.Index(v), width) }

func (m *x86) full(v vector) reg.Register   { return physical(v, pick(m.avx512, reg.S512, reg.S256)) }
func (m *x86) halved(v vector) reg.Register { return physical(v, pick(m.avx512, reg.S256, reg.S128)) }

func memory(a address) operand.Mem {
	mem := operand.Mem{Base: x86Integers[a.base], Disp: a.offset}
	if a.index != noIndex {
		mem = mem.Idx(x86Integers[a.index], 1)
	}
	return mem
}

func (m *x86) name() string     { return pick(m.avx512, "avx512", "avx2") }
func (m *x86) vectorBytes() int { return pick(m.avx512, 64, 32) }
func (m *x86) fuses() bool      { return true }
func (m *x86) tileVectors() int { return pick(m.avx512, 4, 3) }

func (m *x86) begin(function string, elementBytes int, params []param) {
	m.single = elementBytes == 4
	// avo resolves only built-in types, and a pointer is a pointer to the assembler.
	build.TEXT(function, attr.NOSPLIT, "func"+signature(params, "*byte", "int"))
	for i, p := range params {
		build.Load(build.Param(p.name), x86Integers[i])
	}
}

func (m *x86) end() {
	build.VZEROUPPER()
	build.RET()
}

func (m *x86) move(dst, src integer)         { build.MOVQ(x86Integers[src], x86Integers[dst]) }
func (m *x86) advance(dst, by integer)       { build.ADDQ(x86Integers[by], x86Integers[dst]) }
func (m *x86) advanceBy(dst integer, by int) { build.ADDQ(operand.I32(by), x86Integers[dst]) }
func (m *x86) label(name string)             { build.Label(name) }

func (m *x86) jumpIfBelow(r integer, limit int, label string) {
	build.CMPQ(x86Integers[r], operand.I32(limit))
	build.JL(operand.LabelRef(label))
}

func (m *x86) jumpIfAtLeast(r integer, limit int, label string) {
	build.CMPQ(x86Integers[r], operand.I32(limit))
	build.JGE(operand.LabelRef(label))
}

func (m *x86) zero(v vector)                      { m.apply(bitXor, v, v, v) }
func (m *x86) load(v vector, from address)        { build.VMOVUPS(memory(from), m.full(v)) }
func (m *x86) store(v vector, to address)         { build.VMOVUPS(m.full(v), memory(to)) }
func (m *x86) prefetch(from address)              { build.PREFETCHT1(memory(from)) }
func (m *x86) loadWidened(v vector, from address) { build.VCVTPS2PD(memory(from), m.full(v)) }
func (m *x86) shiftBitsLeft(v vector, by int)     { build.VPSLLQ(operand.U8(by), m.full(v), m.full(v)) }
func (m *x86) shiftBitsRight(v vector, by int)    { build.VPSRLQ(operand.U8(by), m.full(v), m.full(v)) }

func (m *x86) storeNarrowed(v vector, to address) {
	pick(m.avx512, build.VCVTPD2PS, build.VCVTPD2PSY)(m.full(v), m.halved(v))
	build.VMOVUPS(m.halved(v), memory(to))
}

func (m *x86) broadcast(v vector, from address) {
	pick(m.single, build.VBROADCASTSS, build.VBROADCASTSD)(memory(from), m.full(v))
}

func (m *x86) multiplyAdd(sum, a, b vector) {
	pick(m.single, build.VFMADD231PS, build.VFMADD231PD)(m.full(b), m.full(a), m.full(sum))
}

func (m *x86) multiplyAddFrom(sum, a vector, b address, _ vector) {
	pick(m.single, build.VFMADD231PS, build.VFMADD231PD)(memory(b), m.full(a), m.full(sum))
}

func (m *x86) apply(op operation, dst, a, b vector) {
	map[operation]func(...operand.Op){
		add: build.VADDPD, sub: build.VSUBPD, mul: build.VMULPD, div: build.VDIVPD,
		minimum: build.VMINPD, maximum: build.VMAXPD,
		bitAnd: build.VANDPD, bitOr: build.VORPD, bitXor: build.VXORPD, bitSub: build.VPSUBQ,
	}[op](m.full(b), m.full(a), m.full(dst))
}

func (m *x86) storeSums(vs [4]vector, spare vector, to address) {
	y := func(v vector) reg.Register { return physical(v, reg.S256) }
	x := func(v vector) reg.Register { return physical(v, reg.S128) }
	plus := pick(m.single, build.VADDPS, build.VADDPD)
	foldAndStore := func(v vector, offset int) {
		build.VEXTRACTF128(operand.U8(1), y(v), x(spare))
		plus(x(spare), x(v), x(v))
		build.VMOVUPS(x(v), memory(to).Offset(offset))
	}

	if m.avx512 {
		for _, v := range vs {
			build.VEXTRACTF64X4(operand.U8(1), m.full(v), y(spare))
			plus(y(spare), y(v), y(v))
		}
	}
	pairwise := pick(m.single, build.VHADDPS, build.VHADDPD)
	pairwise(y(vs[1]), y(vs[0]), y(vs[0]))
	pairwise(y(vs[3]), y(vs[2]), y(vs[2]))
	if m.single {
		pairwise(y(vs[2]), y(vs[0]), y(vs[0]))
		foldAndStore(vs[0], 0)
		return
	}
	foldAndStore(vs[0], 0)
	foldAndStore(vs[2], 16)
}
