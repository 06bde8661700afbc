//go:build studies

package testkit

// studying has the tests take every case at its full size.
const studying = true
