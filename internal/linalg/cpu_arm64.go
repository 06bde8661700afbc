//go:build !purego

package linalg

// Every arm64 processor has NEON.
func supported() []*kernelSet { return []*kernelSet{&neon, &pureGo} }
