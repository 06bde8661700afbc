package chains

import "slices"

// Bytes is about the memory that the file's rows take.
func (g *Growing) Bytes() (bytes int) {
	const perRow = 24 // for its line, and its place in a track
	for _, s := range g.sheets() {
		bytes += cap(s.lines) * (perRow + 8*len(s.columns))
	}
	return bytes
}

// Forgotten counts the rows that Forget has dropped.
func (g *Growing) Forgotten() int { return g.forgotten }

// Forget drops the older half of the rows, unless they are few or the file was read whole.
func (g *Growing) Forget() (forgot bool) {
	const fewestKept = 16
	s := g.sheet
	if s == nil || !g.settled || len(s.lines) < 2*fewestKept {
		return false
	}
	count := len(s.lines) / 2
	for _, t := range g.tracks.all {
		gone, _ := slices.BinarySearch(t.rows, g.forgotten+count)
		warmUp := g.warmUpOf(t)
		t.forgottenWarmUp = min(warmUp, t.forgotten+gone)
		t.forgotten, t.rows = t.forgotten+gone, slices.Clone(t.rows[gone:])
		old, _ := slices.BinarySearch(t.divergent, t.forgotten)
		t.forgottenDivergences += old - countBelow(t.divergent[:old], warmUp)
		t.divergent = slices.Clone(t.divergent[old:])
	}
	s.lines = slices.Clip(slices.Clone(s.lines[count:])) // the columns have at least this room
	for _, c := range s.columns {
		c.values = slices.Clone(c.values[count:])
	}
	for i := range s.sections {
		s.sections[i].first -= count
		s.sections[i].adapted -= count
	}
	g.forgotten, g.Revision = g.forgotten+count, g.Revision+1
	return true
}

// countBelow takes sorted values.
func countBelow(values []int, bound int) int {
	count, _ := slices.BinarySearch(values, bound)
	return count
}
