package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"gradlab/internal/datasets/chains/origin"
)

// ReportedPaths counts the faults of another program's paths, over all its chains. A count that no file gives is undefined.
type ReportedPaths struct {
	Paths       Number `json:"paths"`
	Divergences Number `json:"divergences"`
	Saturated   Number `json:"max_depth_hits"`
}

// CountPaths takes the chains of some files of draws.
func CountPaths(chains []origin.Chain) ReportedPaths {
	ifAny := func(count, paths int) Number {
		if paths == 0 {
			return Undefined()
		}
		return Number(count)
	}
	diverged, cut := divergencesIn(chains...), cutsIn(chains)
	paths := max(diverged.paths, cut.paths)
	return ReportedPaths{ifAny(paths, paths), ifAny(diverged.diverged, diverged.paths), ifAny(cut.cut, cut.paths)}
}

func divergencesIn(chains ...origin.Chain) (faults pathFaults) {
	for _, chain := range chains {
		faults.paths += len(chain.Divergent)
		faults.diverged += countAtLeast(chain.Divergent, 1)
	}
	return faults
}

func cutsIn(chains []origin.Chain) (faults pathFaults) {
	assumed := assumedMaxDepth(chains)
	for _, chain := range chains {
		faults.paths += len(chain.Saturated) + len(chain.Depths)
		faults.cut += countAtLeast(chain.Saturated, 1) + countAtLeast(chain.Depths, cmp.Or(float64(chain.MaxDepth), assumed))
	}
	return faults
}

// assumedMaxDepth is for the chains whose files give no limit. It is 0 if there are none.
func assumedMaxDepth(chains []origin.Chain) (limit float64) {
	for _, chain := range chains {
		if chain.MaxDepth == 0 && chain.Depths != nil {
			limit = max(limit, origin.UsualMaxDepth, slices.Max(chain.Depths))
		}
	}
	return limit
}

// warnOfPaths holds them to the thresholds of our own samplers.
func (r *Reading) warnOfPaths(chains []origin.Chain) {
	if all := divergencesIn(chains...); all.diverged > 0 {
		concern := SomeDivergences
		if all.tooManyDiverged() {
			concern = ManyDivergences
		}
		r.warn(concern, fmt.Sprintf("%s diverged%s, so the results may be biased. Raise the target acceptance rate (Stan's adapt_delta), "+
			"or reparameterise the model; more draws do not help.", all.inWords(all.diverged), mostlyIn(chains, all.diverged)))
	}
	if all := cutsIn(chains); all.tooManyCut() {
		warning := all.inWords(all.cut) + " reached the limit on tree depth, which slows the sampler but does not bias it. Raise that limit, or rescale the model."
		if assumed := assumedMaxDepth(chains); assumed > 0 {
			warning += fmt.Sprintf(" The draws do not give the limit, so it was taken to be %g.", assumed)
		}
		r.warn(SaturatedDepth, warning)
	}
}

// mostlyIn names a chain that has nearly all the divergences, unless they are so few that it may be chance.
func mostlyIn(chains []origin.Chain, diverged int) string {
	const fewest, share = 10, 0.8
	for c, chain := range chains {
		switch own := divergencesIn(chain).diverged; {
		case len(chains) == 1 || own < fewest:
		case own == diverged:
			return ", all in chain " + chain.Name(c+1)
		case float64(own) >= share*float64(diverged):
			return fmt.Sprintf(", %s of them in chain %s", Count(own), chain.Name(c+1))
		}
	}
	return ""
}
