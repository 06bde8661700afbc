//go:build purego || !(amd64 || arm64 || wasm)

package linalg

func supported() []*kernelSet { return []*kernelSet{&pureGo} }
