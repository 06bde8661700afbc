package chains

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/phrase"
	"gradlab/internal/trace"
)

// The names under which Stan, ArviZ, PyMC, Turing, NumPyro, nutpie and BlackJAX report their paths, in order of preference.
var (
	divergenceNames = []string{"divergent__", "n_divergent__", "diverging", "numerical_error", "is_divergent", "divergent"}
	saturationNames = []string{"reached_max_treedepth", "maxdepth_reached"}
	depthNames      = []string{"treedepth__", "tree_depth", "treedepth", "num_trajectory_expansions", "depth"}
	stepCountNames  = []string{"num_steps", "n_steps", "tree_size"}
	pathNames       = slices.Concat(divergenceNames, saturationNames, depthNames, stepCountNames)
)

// statisticName leaves out ArviZ's group, and the chain if several stand side by side.
func statisticName(name string) string {
	return strings.TrimPrefix(strings.ToLower(withoutChain(name)), "sample_stats.")
}

// pathColumns are what a Hamiltonian sampler reported. Each has one column, or one for each of the chains side by side, or none.
type pathColumns struct{ divergent, saturated, depths []*column }

// takePaths takes them out of the variables. A name that a model could use too counts only if its values fit.
func (s *sheet) takePaths() (p pathColumns) {
	const deepest = 20
	p.divergent, p.saturated = s.takeStatistic(divergenceNames, isFlag), s.takeStatistic(saturationNames, isFlag)
	p.depths = s.takeStatistic(depthNames, func(c *column) bool {
		atUsualLimit := statisticName(c.name) != "depth" && slices.Max(c.values) == trace.UsualMaxDepth
		return c.isWholeWithin(0, deepest) && (p.divergent != nil || atUsualLimit)
	})
	if p.saturated != nil {
		p.depths = nil
	} else if p.depths == nil {
		p.depths = s.takeStatistic(stepCountNames, func(c *column) bool { return p.divergent != nil && c.isWholeWithin(0, 1<<deepest) })
		for _, c := range p.depths {
			for row, steps := range c.values {
				c.values[row] = math.Floor(math.Log2(max(steps, 0) + 1)) // a full tree of depth d has 2^d − 1 steps
			}
		}
	}
	s.columns = slices.DeleteFunc(s.columns, func(c *column) bool { return c.bookkeeping })
	return p
}

func isFlag(c *column) bool {
	return c.labels == nil && !slices.ContainsFunc(c.values, func(v float64) bool { return v != 0 && v != 1 && !math.IsNaN(v) })
}

// takeStatistic returns the columns of the first name that has any.
func (s *sheet) takeStatistic(names []string, fits func(*column) bool) (taken []*column) {
	byName := map[string][]*column{}
	for i, c := range s.columns {
		s.budget.Yield.Every(1024, i)
		if name := statisticName(c.name); slices.Contains(names, name) && (c.bookkeeping || fits(c)) {
			byName[name] = append(byName[name], c)
		}
	}
	for _, name := range names {
		if taken = byName[name]; taken != nil {
			break
		}
	}
	for _, c := range taken {
		if !c.bookkeeping {
			c.bookkeeping, s.aside = true, append(s.aside, c.name)
		}
		if s.shared {
			c.values = slices.Clone(c.values)
		}
		unread := 0
		for row, v := range c.values {
			if math.IsNaN(v) {
				c.values[row], unread = 0, unread+1
			}
		}
		if unread > 0 {
			s.doubt("The column %.60q has no number in %s, so faults there were not counted.", c.name, phrase.Counted(unread, "row"))
		}
	}
	return taken
}

// origins describes each of the part's chains. The rows of each end at one of ends, unless they stand side by side.
func (s *sheet) origins(p *part, paths pathColumns, ends []int) []trace.Origin {
	s.budget.Take(len(p.labels)*bytesPerColumn + 8*len(s.lines)*(len(paths.divergent)+len(paths.saturated)+len(paths.depths)))
	chains := make([]trace.Origin, len(p.labels))
	perChain := func(columns []*column) [][]float64 {
		series := make([][]float64, len(chains))
		for i, c := range columns {
			for j, values := range cutAt(c.values, ends) {
				chain := (i*len(ends) + j) % len(chains)
				series[chain] = append(series[chain], values...)
			}
		}
		return series
	}
	divergent, saturated, depths := perChain(paths.divergent), perChain(paths.saturated), perChain(paths.depths)
	for c := range chains {
		chains[c] = trace.Origin{File: s.file, Paths: trace.Paths{
			Divergent: divergent[c], Saturated: saturated[c], Depths: depths[c], MaxDepth: s.maxDepthAt(ends[c%len(ends)] - 1),
		}}
		if len(chains) > 1 {
			chains[c].Label = p.labels[c]
		}
	}
	return chains
}

// maxDepthAt is the limit that CmdStan's or RStan's comments give for a row, or 0.
func (s *sheet) maxDepthAt(row int) int {
	settings := s.sections[s.sectionOf(row)].settings
	limit, _ := strconv.ParseUint(cmp.Or(settings["max_depth"], settings["max_treedepth"]), 10, 8) // one that is not given is 0
	return int(limit)
}
