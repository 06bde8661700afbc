//go:build !purego

package linalg

// hasVectors is answered by web/static/js/site/kernels.js, which links the kernels where the browser can run them.
//
//go:wasmimport kernels hasVectors
func hasVectors() bool

func supported() []*kernelSet {
	if hasVectors() {
		return []*kernelSet{&simd128, &pureGo}
	}
	return []*kernelSet{&pureGo}
}
