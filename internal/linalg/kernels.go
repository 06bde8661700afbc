// Package linalg holds the vector kernels and the factorisations built on them.
//
// Each kernel has assembly for AVX2, AVX-512, NEON and WebAssembly, chosen at start-up, and a pure-Go twin that
// serves other processors, the purego build tag and the ends of vectors.
package linalg

//go:generate go run -C asmgen . -out ../kernels_amd64.s

import "unsafe"

type (
	tileKernel func(c unsafe.Pointer, ldc int, a unsafe.Pointer, lda int, b unsafe.Pointer, ldb, depth, width, ahead int)
	dotsKernel func(out unsafe.Pointer, ldout int, v unsafe.Pointer, ldv int, a unsafe.Pointer, lda, rows, width int)
	mapKernel  func(dst, src unsafe.Pointer, n int, table unsafe.Pointer)
	// A formulaKernel reads only as many of a, b and c as its formula has operands.
	formulaKernel func(dst, a, b, c unsafe.Pointer, n int, table unsafe.Pointer)
)

type productKernels struct {
	tile1, tile2, tile4 tileKernel
	dots1, dots2        dotsKernel
}

// kernelSet is the assembly for one instruction set. Its routines take whole vectors only.
type kernelSet struct {
	name                     string
	vectorBytes, tileVectors int
	single, double           productKernels
	exp, widen, narrow       mapKernel
	logistic                 func(d, x, y unsafe.Pointer, n int, table, lanes unsafe.Pointer)

	add, sub, mul, div, choose formulaKernel
	expUnclamped, log, log1p   formulaKernel
	decay, softplus, expit     formulaKernel
}

var pureGo = kernelSet{name: "go"}

// active is the best set that this processor runs.
var active = supported()[0]

// InstructionSet names the kernels in use: avx512, avx2, neon, simd128 or go.
func InstructionSet() string { return active.name }

// vectorPart is how many of n elements the assembly takes.
func vectorPart(n, elementBytes int) int {
	if active.vectorBytes == 0 {
		return 0
	}
	return n & -(active.vectorBytes / elementBytes)
}

func productsFor(elementBytes int) *productKernels {
	if elementBytes == 4 {
		return &active.single
	}
	return &active.double
}

// tileWidth is the number of float64 columns at which a four-row product is fastest.
func tileWidth() int { return max(8, active.tileVectors*active.vectorBytes/8) }

func start[T any](s []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(s)) }
