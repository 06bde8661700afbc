//go:build !js

package turn

// Breathe lets a browser's messages in. Anywhere else, other goroutines need no help to run.
func Breathe() {}
