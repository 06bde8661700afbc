//go:build !purego

package linalg

import "testing"

// Node has vector instructions. Without this, kernels that failed to validate would only be left out of the other tests.
func TestTheVectorKernelsAreLinked(t *testing.T) {
	if InstructionSet() != "simd128" {
		t.Errorf("the kernels in use are %s", InstructionSet())
	}
}
