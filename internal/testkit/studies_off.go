//go:build !studies

package testkit

const studying = false
