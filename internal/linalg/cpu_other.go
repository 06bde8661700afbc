//go:build purego || !(amd64 || arm64)

package linalg

func supported() []*kernelSet { return []*kernelSet{&pureGo} }
