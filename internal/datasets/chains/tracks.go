package chains

import (
	"math"
	"slices"
)

// Chain is as much of one as has been written. Its iterations count from 0, and begin with any saved warm-up.
type Chain struct {
	// Label tells it from the file's other chains, if there are any.
	File, Label   string
	WarmUp, Draws int
	// What is planned is known from Stan's comments, and is otherwise 0.
	PlannedWarmUp, PlannedDraws int
	WarmingUp, Finished         bool
	// First is the first iteration that is still in memory.
	First int
	// Divergent lists iterations from First. Divergences counts all those after warm-up, and is −1 if the file does not tell.
	Divergent   []int
	Divergences int
	// Values returns a variable's value at each iteration from First, or nil if there is no such variable.
	// Like Divergent, it holds only until the file's next change.
	Values func(variable string) func(iteration int) float64
}

// tracks put each row in a chain as it comes. They know the common layouts, and Gather says where they were mistaken.
type tracks struct {
	// Each of these columns may be nil.
	chain, iteration, divergent *column
	all                         []*track
	byKey                       map[trackKey]*track
	// next is the first row that has no track. Rows count from the file's first, even once that is forgotten.
	next int
	// restarts counts the times that the iteration has come back to its first value.
	restarts       int
	firstIteration float64
}

type trackKey struct {
	// part is the section, or else the number of restarts.
	part  int
	chain uint64
}

type track struct {
	key     trackKey
	label   string
	section int
	rows    []int
	// divergent has iterations, of which the first so many are forgotten.
	divergent                                        []int
	forgotten, forgottenWarmUp, forgottenDivergences int
}

// chooseKeys begins the tracks again if the rows now show other columns to place them.
func (g *Growing) chooseKeys() {
	s := g.sheet
	if len(s.lines) == 0 {
		return
	}
	chain, iteration := s.keys()
	var divergent *column
	if found := s.share().takeStatistic(divergenceNames, isFlag); len(found) == 1 {
		divergent = s.columns[slices.IndexFunc(s.columns, func(c *column) bool { return c.cell == found[0].cell })]
	}
	if t := g.tracks; t.chain != chain || t.iteration != iteration || t.divergent != divergent {
		g.tracks, g.Revision = tracks{chain: chain, iteration: iteration, divergent: divergent}, g.Revision+1
		g.track()
	}
}

// track places the rows that are new.
func (g *Growing) track() {
	const mostChains = 4096 // beyond which they are placed only by Gather
	s, t := g.sheet, &g.tracks
	for ; t.next < g.Rows() && len(t.all) < mostChains; t.next++ {
		row := t.next - g.forgotten
		key := t.keyOf(s, row)
		own := t.byKey[key]
		if own == nil {
			if t.byKey == nil {
				t.byKey = map[trackKey]*track{}
			}
			own = &track{key: key, label: s.chainLabel(t.chain, row, t.chain == nil), section: s.sectionOf(row)}
			t.all, t.byKey[key] = append(t.all, own), own
		}
		if t.divergent != nil && t.divergent.values[row] >= 1 {
			own.divergent = append(own.divergent, own.forgotten+len(own.rows))
		}
		own.rows = append(own.rows, t.next)
	}
}

func (t *tracks) keyOf(s *sheet, row int) (key trackKey) {
	if t.chain != nil {
		key.chain = math.Float64bits(t.chain.values[row])
	}
	switch {
	case t.iteration == nil:
		key.part = s.sectionOf(row)
	case t.chain != nil:
	case t.next == 0:
		t.firstIteration = t.iteration.values[row]
	case t.iteration.values[row] == t.firstIteration:
		t.restarts++
		fallthrough
	default:
		key.part = t.restarts
	}
	return key
}

// dropLast takes the file's last row out of its track.
func (t *tracks) dropLast(row int) {
	at := slices.IndexFunc(t.all, func(own *track) bool { return len(own.rows) > 0 && own.rows[len(own.rows)-1] == row })
	if at < 0 {
		return
	}
	own := t.all[at]
	own.rows, t.next = own.rows[:len(own.rows)-1], row
	own.divergent = own.divergent[:countBelow(own.divergent, own.forgotten+len(own.rows))]
	if own.forgotten+len(own.rows) == 0 {
		t.all, t.restarts = slices.Delete(t.all, at, at+1), max(0, t.restarts-1)
		delete(t.byKey, own.key)
	}
}

// drawsOf returns the rows of a section that are in memory and are not warm-up, as a first and an end.
func (g *Growing) drawsOf(section int) (first, end int) {
	c, end := g.sheet.sections[section], len(g.sheet.lines)
	if section+1 < len(g.sheet.sections) {
		end = g.sheet.sections[section+1].first
	}
	rows := end - c.first
	if !g.Quiet && c.seconds == nil {
		rows = -1 // their number may equal that of the draws by chance
	}
	return max(0, min(c.first+c.warmUp(rows), end)), max(0, end)
}

func (g *Growing) warmUpOf(t *track) int {
	first, _ := g.drawsOf(t.section)
	return t.forgottenWarmUp + countBelow(t.rows, g.forgotten+first)
}

// Chains are those that the tracks have found. A header of Stan's with no row yet is a chain too.
func (g *Growing) Chains() (chains []Chain) {
	s := g.sheet
	if s == nil {
		return nil
	}
	all := g.tracks.all
	if last := len(s.sections) - 1; s.sections[last].first == len(s.lines) && (all == nil || s.sections[last].settings["method"] != "") {
		all = append(slices.Clip(all), &track{section: last})
	}
	for _, t := range all {
		c := Chain{File: g.name, WarmUp: g.warmUpOf(t), First: t.forgotten, Divergent: t.divergent, Divergences: -1}
		c.Draws = t.forgotten + len(t.rows) - c.WarmUp
		if len(all) > 1 {
			c.Label = t.label
		}
		if g.tracks.divergent != nil {
			c.Divergences = t.forgottenDivergences + len(t.divergent) - countBelow(t.divergent, c.WarmUp)
		}
		c.Values = func(variable string) func(int) float64 {
			at := slices.IndexFunc(s.columns, func(c *column) bool { return c.name == variable && !c.bookkeeping })
			if at < 0 {
				return nil
			}
			return func(iteration int) float64 { return s.columns[at].values[t.rows[iteration-t.forgotten]-g.forgotten] }
		}
		c.readPlan(s.sections[t.section])
		chains = append(chains, c)
	}
	return chains
}

// readPlan takes what Stan's comments say of the chain's course.
func (c *Chain) readPlan(s section) {
	thin := max(1, s.count("thin"))
	c.PlannedDraws = (s.count("num_samples") + thin - 1) / thin
	if !s.hasAdapted {
		c.PlannedWarmUp = s.warmUp(-1)
	}
	c.PlannedWarmUp = max(c.PlannedWarmUp, c.WarmUp)
	c.Finished = s.seconds != nil || (c.PlannedDraws > 0 && c.Draws >= c.PlannedDraws)
	c.WarmingUp = !c.Finished && c.Draws == 0 && !s.hasAdapted && s.warmUpIterations() > 0
}
