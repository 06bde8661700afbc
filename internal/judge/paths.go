package judge

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/num"
	"gradlab/internal/trace"
)

const (
	// ToleratedDivergences is the largest share of a reliable sampler's draws that may end a divergent path. A share,
	// unlike a count, does not turn against a run for being long.
	ToleratedDivergences = 0.01
	// toleratedCuts is the share of paths that may reach the greatest depth without a note.
	toleratedCuts = 0.1
)

// PathFaults count what went wrong with a Hamiltonian sampler's paths after burn-in, over all its chains.
type PathFaults struct {
	// Cut paths reached the limit on tree depth.
	Diverged, Cut PathCount
	// assumedDepth stands for that limit in the chains that give none. It is 0 if all do.
	assumedDepth float64
}

// PathCount is a number of paths, out of those that are known of.
type PathCount struct{ Count, Of int }

func (p PathCount) String() string {
	return fmt.Sprintf("%s of %s paths after burn-in", num.Count(p.Count), num.Count(p.Of))
}

func (p PathCount) share() float64 { return float64(p.Count) / float64(p.Of) }

// addAtLeast takes a value for each of some paths, and counts those that reach a bound.
func (p *PathCount) addAtLeast(values []float64, least float64) {
	p.Of += len(values)
	p.Count += floats.Count(func(v float64) bool { return v >= least }, values)
}

// TooManyDiverged says whether the draws cannot be trusted.
func (p PathFaults) TooManyDiverged() bool { return p.Diverged.share() > ToleratedDivergences }

// TooManyCut says whether the limit on depth is worth a note.
func (p PathFaults) TooManyCut() bool { return p.Cut.share() > toleratedCuts }

func faultsOf(t trace.Trace) PathFaults {
	var paths []trace.Paths
	for _, chain := range t.Chains {
		paths = append(paths, chain.Paths)
	}
	return faultsIn(paths...)
}

func faultsIn(chains ...trace.Paths) (faults PathFaults) {
	for _, chain := range chains {
		if chain.MaxDepth == 0 && len(chain.Depths) > 0 {
			faults.assumedDepth = max(faults.assumedDepth, trace.UsualMaxDepth, slices.Max(chain.Depths))
		}
	}
	for _, chain := range chains {
		faults.Diverged.addAtLeast(chain.Divergent, 1)
		faults.Cut.addAtLeast(chain.Saturated, 1)
		faults.Cut.addAtLeast(chain.Depths, cmp.Or(float64(chain.MaxDepth), faults.assumedDepth))
	}
	return faults
}

func reportedFaults(chains ...trace.Origin) PathFaults {
	var paths []trace.Paths
	for _, c := range chains {
		paths = append(paths, c.Paths)
	}
	return faultsIn(paths...)
}

// ReportedPaths has the faults of another program's paths, for JSON. A count that no file gives is undefined.
type ReportedPaths struct {
	Paths       num.Float `json:"paths"`
	Divergences num.Float `json:"divergences"`
	Saturated   num.Float `json:"max_depth_hits"`
}

// CountPaths takes the chains of some files of draws.
func CountPaths(chains []trace.Origin) ReportedPaths {
	ifAny := func(p PathCount) num.Float {
		if p.Of == 0 {
			return num.Undefined()
		}
		return num.Float(p.Count)
	}
	faults := reportedFaults(chains...)
	paths := max(faults.Diverged.Of, faults.Cut.Of)
	return ReportedPaths{ifAny(PathCount{paths, paths}), ifAny(faults.Diverged), ifAny(faults.Cut)}
}
