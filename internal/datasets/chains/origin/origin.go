// Package origin holds what a file tells of a chain besides its draws. It imports nothing of ours, so that the analysis
// need not import the readers of files.
package origin

import "fmt"

// UsualMaxDepth is the default limit on tree depth in Stan, PyMC, NumPyro and Turing.
const UsualMaxDepth = 10

// Chain is where a chain came from, and what its sampler reported.
type Chain struct {
	File string
	// Label tells it from the file's other chains, as in "chain 0". It is empty if there are none.
	Label string
	// These have a value for each path of a Hamiltonian sampler, or are nil. Divergent and Saturated are 0 or 1.
	Divergent, Saturated, Depths []float64
	// MaxDepth is the limit on Depths, or 0 if the file does not give it.
	MaxDepth int
}

// Name follows the word "chain" in a message. It takes the number, from 1, that the results give the chain.
func (c Chain) Name(number int) string {
	if c.Label == "" || c.Label == fmt.Sprint("chain ", number) {
		return fmt.Sprintf("%d (%s)", number, c.File)
	}
	return fmt.Sprintf("%d (%s, where it is %s)", number, c.File, c.Label)
}
