package judge

import (
	"fmt"
	"strconv"
	"strings"

	"gradlab/internal/engine/diag"
)

// Renumbered is for a diagnosis of only some of the chains. numbers has that of each among them all, from 1.
func (d Diagnosis) Renumbered(numbers []int) Diagnosis {
	if d.Apart > 0 {
		d.Apart = numbers[d.Apart-1]
	}
	if before, after, named := strings.Cut(d.Reason, "chain "); named {
		digits, rest, _ := strings.Cut(after, " ")
		if number, err := strconv.Atoi(digits); err == nil {
			d.Reason = fmt.Sprintf("%schain %d %s", before, numbers[number-1], rest)
		}
	}
	return d
}

// SoFar words a reading for chains of which only so many, with so many draws each, have been compared. More draws may
// come unless they have ended.
func (r Reading) SoFar(compared, chains, draws int, ended bool) Reading {
	switch {
	case !ended && draws < diag.YoungDraws && r.Worst != ManyDivergences:
		// Healthy chains that are so short often disagree, or seem stuck.
		return Reading{Worst: NoConcern, Headline: "It is too early to tell."}
	case compared < chains && r.Worst >= Borderline:
		r.Headline = fmt.Sprintf("No clear fault shows, but only %d of the %d chains can be checked.", compared, chains)
	}
	if !ended && r.Worst != DoubtfulLayout {
		r.Headline = "So far, " + strings.ToLower(r.Headline[:1]) + r.Headline[1:]
	}
	return r
}
