package chains

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"
)

// twinError has the place of a chain that repeats an earlier one.
type twinError struct {
	error
	chain int
}

// checkChains refuses chains of unequal length, and a chain that is given twice, which would double the ESS and flatter R-hat.
func (r *Reader) checkChains(set *Set, parts []*part) error {
	var files, labels []string
	for _, p := range parts {
		files, labels = append(files, slices.Repeat([]string{p.file}, len(p.labels))...), append(labels, p.labels...)
	}
	chains := set.Variables[0].Chains
	seed, seen := maphash.MakeSeed(), map[uint64]int{}
	for c, chain := range chains {
		if len(chain) != len(chains[0]) && !r.Unfinished {
			return fmt.Errorf("%s: %s has %d draws and the first has %d; all must have as many", files[c], labels[c], len(chain), len(chains[0]))
		}
		if len(chains) == 1 {
			break
		}
		hash, moves := r.hashChain(set, c, seed)
		if twin, repeated := seen[hash]; repeated && moves {
			return twinError{fmt.Errorf("%s: %s has the same draws as %s of %s; give each chain once, and each its own seed", files[c], labels[c], labels[twin], files[twin]), c}
		}
		seen[hash] = c
	}
	return nil
}

// hashChain also says whether the chain moves often enough that no other could equal it by chance.
func (r *Reader) hashChain(set *Set, c int, seed maphash.Seed) (hash uint64, moves bool) {
	const enoughMoves, drawsInTurn = 20, 1 << 16
	count := 0
	for _, variable := range set.Variables {
		r.Budget.Yield.Now()
		chain := variable.Chains[c]
		for t, v := range chain {
			r.Budget.Yield.Every(drawsInTurn, t)
			hash = maphash.Comparable(seed, hash^math.Float64bits(v))
			if t > 0 && math.Abs(v-chain[t-1]) > 0 {
				count++
			}
		}
	}
	return hash, count >= enoughMoves
}
