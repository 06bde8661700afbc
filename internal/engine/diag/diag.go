// Package diag computes autocorrelations, effective sample sizes and R-hat.
//
// A diagnostic that is not defined is NaN, and Check says why.
package diag

import (
	"fmt"
	"math"

	"gradlab/internal/linalg"
)

// Fewer draws or fewer moves than these say nothing about mixing, and would give a flattering ESS.
const (
	MinDraws = 12
	MinMoves = 5
)

// YoungDraws is the length below which a healthy chain can make too few moves by chance.
const YoungDraws = 100

// Check returns the reason that chains have no diagnostics, or "" if they have.
func Check(chains [][]float64) string {
	for c := range chains {
		if reason := checkChain(chains, c); reason != "" {
			return reason
		}
	}
	return ""
}

func checkChain(chains [][]float64, c int) string {
	chain := chains[c]
	if len(chain) < MinDraws {
		return fmt.Sprintf("too few draws: %d, and diagnostics need %d", len(chain), MinDraws)
	}
	if len(chain) != len(chains[0]) {
		return "the chains have different lengths"
	}
	name := "the chain"
	if len(chains) > 1 {
		name = fmt.Sprintf("chain %d", c+1)
	}
	switch moves, finite := Moves(chain); {
	case !finite:
		return name + " has a value that is not finite"
	case moves == 0:
		return name + " is constant: it never moved"
	case moves < MinMoves && len(chain) < YoungDraws:
		return fmt.Sprintf("too few draws: %s moved in %d of %d, and diagnostics need %d moves", name, moves, len(chain), MinMoves)
	case moves < MinMoves:
		return fmt.Sprintf("%s is nearly frozen: it moved in %d of %d draws", name, moves, len(chain))
	}
	return ""
}

// Moves counts the draws that differ from the one before, and says whether all are finite.
func Moves(chain []float64) (moves int, finite bool) {
	const exponent = 0x7ff << 52
	previous, highest := math.Float64bits(chain[0]), uint64(0)
	for _, v := range chain {
		bits := math.Float64bits(v)
		moves += differs(bits, previous)
		previous = bits
		highest = max(highest, bits&exponent)
	}
	return moves, highest != exponent
}

// Workspace holds scratch space for the diagnostics of many variables. It serves one goroutine.
// Its methods expect chains that pass Check.
type Workspace struct {
	// Yield is called between passes over the draws.
	Yield linalg.Yield

	pairs  pairSums
	rare   indicatorCovariances
	ranker ranker
	// Chains split in halves, and a transform of them.
	split, transformed []float64
}

// Rest lets go of Yield, and so of whatever that keeps alive.
func (w *Workspace) Rest() { w.Yield, w.pairs.yield, w.ranker.yield = nil, nil, nil }

// WorkspaceBytes is the most that a workspace holds for these chains, if it serves either Geyer or Across alone.
func WorkspaceBytes(chains, length int) int {
	const perDraw, perLag = 100, 48 // the sort and its scores; the FFT of one half-chain
	return chains*length*perDraw + length*perLag
}

const tooFewValues = "too few distinct values"

// Summary holds one variable's diagnostics.
type Summary struct {
	Geyer float64
	Across
	// Reason says why they are NaN, when they are.
	Reason string
}

// Summarise computes every diagnostic of one variable. Geyer's ESS is averaged over the chains.
func (w *Workspace) Summarise(chains [][]float64) Summary {
	if reason := Check(chains); reason != "" {
		return Summary{math.NaN(), UndefinedAcross(), reason}
	}
	s := Summary{Across: w.Across(chains), Geyer: w.meanGeyer(chains)}
	if math.IsNaN(s.Geyer + s.Bulk + s.Tail + s.Rhat + s.MCSE) {
		s.Reason = tooFewValues
	}
	return s
}
