package main

import (
	"fmt"
	"slices"
	"strings"
)

// wasm emits WebAssembly text with 128-bit vectors, which Go's compiler cannot. Registers become locals.
type wasm struct {
	text      strings.Builder
	single    bool
	functions []wasmFunction
	// open lists the labels of the enclosing blocks and loops.
	open []string
}

type wasmFunction struct {
	name   string
	params []param
}

// How many locals a function declares.
const wasmIntegers, wasmVectors = 13, 16

func (m *wasm) emit(format string, args ...any) {
	fmt.Fprintf(&m.text, strings.Repeat("  ", 2+len(m.open))+format+"\n", args...)
}

func (m *wasm) name() string     { return "simd128" }
func (m *wasm) vectorBytes() int { return 16 }

// tileVectors suits the 16 registers of x86, which the browser may be running on.
func (m *wasm) tileVectors() int { return 2 }

func (m *wasm) begin(function string, elementBytes int, params []param) {
	m.single, m.functions = elementBytes == 4, append(m.functions, wasmFunction{function, params})
	fmt.Fprintf(&m.text, "\n  (func $%s\n", function)
	m.emit("%s", numbered("(param $r%d i32)", 0, len(params)))
	m.emit("%s", numbered("(local $r%d i32)", len(params), wasmIntegers))
	m.emit("%s", numbered("(local $v%d v128)", 0, wasmVectors))
}

func (m *wasm) end() { m.text.WriteString("  )\n") }

func numbered(format string, from, to int) string {
	var list []string
	for i := from; i < to; i++ {
		list = append(list, fmt.Sprintf(format, i))
	}
	return strings.Join(list, " ")
}

func (r integer) local() string { return fmt.Sprintf("(local.get $r%d)", r) }
func (v vector) local() string  { return fmt.Sprintf("(local.get $v%d)", v) }

func (m *wasm) set(v vector, format string, args ...any) {
	m.emit("(local.set $v%d (%s))", v, fmt.Sprintf(format, args...))
}

func (m *wasm) move(dst, src integer) { m.emit("(local.set $r%d %s)", dst, src.local()) }
func (m *wasm) advance(dst, by integer) {
	m.emit("(local.set $r%d (i32.add %s %s))", dst, dst.local(), by.local())
}

func (m *wasm) advanceBy(dst integer, by int) {
	m.emit("(local.set $r%d (i32.add %s (i32.const %d)))", dst, dst.local(), by)
}

// WebAssembly has no goto. A jump forward opens a block, which its label closes. Any other label opens a loop, which the
// jump back to it closes.
func (m *wasm) jumpIfBelow(r integer, limit int, label string) {
	m.enter("block", label)
	m.emit("(br_if $%s (i32.lt_s %s (i32.const %d)))", label, r.local(), limit)
}

func (m *wasm) label(name string) {
	if slices.Contains(m.open, name) {
		m.leave()
		return
	}
	m.enter("loop", name)
}

func (m *wasm) jumpIfAtLeast(r integer, limit int, label string) {
	m.emit("(br_if $%s (i32.ge_s %s (i32.const %d)))", label, r.local(), limit)
	m.leave()
}

func (m *wasm) enter(kind, label string) {
	m.emit("(%s $%s", kind, label)
	m.open = append(m.open, label)
}

func (m *wasm) leave() {
	m.open = m.open[:len(m.open)-1]
	m.emit(")")
}

// operand is an address as a load or a store takes it.
func (a address) operand() string {
	if a.index == noIndex {
		return fmt.Sprintf("offset=%d %s", a.offset, a.base.local())
	}
	return fmt.Sprintf("offset=%d (i32.add %s %s)", a.offset, a.base.local(), a.index.local())
}

func (m *wasm) lanes() string { return pick(m.single, "f32x4", "f64x2") }

func (m *wasm) zero(v vector)               { m.set(v, "v128.const i64x2 0 0") }
func (m *wasm) load(v vector, from address) { m.set(v, "v128.load %s", from.operand()) }
func (m *wasm) store(v vector, to address)  { m.emit("(v128.store %s %s)", to.operand(), v.local()) }

// prefetch emits nothing, since there is no such instruction.
func (m *wasm) prefetch(address) {}

func (m *wasm) broadcast(v vector, from address) {
	m.set(v, "v128.load%d_splat %s", pick(m.single, 32, 64), from.operand())
}

func (m *wasm) loadWidened(v vector, from address) {
	m.set(v, "f64x2.promote_low_f32x4 (v128.load64_zero %s)", from.operand())
}

func (m *wasm) storeNarrowed(v vector, to address) {
	m.emit("(f64.store %s (f64x2.extract_lane 0 (f32x4.demote_f64x2_zero %s)))", to.operand(), v.local())
}

// The fused instruction is missing from some browsers, and its result depends on the processor.
func (m *wasm) fuses() bool { return false }

func (m *wasm) multiplyAdd(sum, a, b vector) {
	m.set(sum, "%[1]s.add %[2]s (%[1]s.mul %[3]s %[4]s)", m.lanes(), sum.local(), a.local(), b.local())
}

func (m *wasm) multiplyAddFrom(sum, a vector, b address, spare vector) {
	m.load(spare, b)
	m.multiplyAdd(sum, a, spare)
}

func (m *wasm) apply(op operation, dst, a, b vector) {
	if op == minimum || op == maximum {
		a, b = b, a // pmin and pmax pass on a NaN in their first operand
	}
	m.set(dst, "%s %s %s", map[operation]string{
		add: "f64x2.add", sub: "f64x2.sub", mul: "f64x2.mul", div: "f64x2.div", minimum: "f64x2.pmin", maximum: "f64x2.pmax",
		bitAnd: "v128.and", bitOr: "v128.or", bitXor: "v128.xor", bitSub: "i64x2.sub",
	}[op], a.local(), b.local())
}

func (m *wasm) shiftBitsLeft(v vector, by int) {
	m.set(v, "i64x2.shl %s (i32.const %d)", v.local(), by)
}

func (m *wasm) shiftBitsRight(v vector, by int) {
	m.set(v, "i64x2.shr_u %s (i32.const %d)", v.local(), by)
}

func (m *wasm) storeSums(vs [4]vector, _ vector, to address) {
	// pairwise leaves in a the sums of neighbouring lanes, first a's and then b's.
	pairwise := func(a, b vector) {
		size := pick(m.single, 4, 8)
		everyOther := func(first int) string {
			var bytes []string
			for lane := first; lane < 32/size; lane += 2 {
				bytes = append(bytes, numbered("%d", lane*size, (lane+1)*size))
			}
			return fmt.Sprintf("(i8x16.shuffle %s %s %s)", strings.Join(bytes, " "), a.local(), b.local())
		}
		m.set(a, "%s.add %s %s", m.lanes(), everyOther(0), everyOther(1))
	}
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
