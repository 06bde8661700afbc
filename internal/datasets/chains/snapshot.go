package chains

import (
	"slices"

	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// Snapshot is the draws of a Growing file at one moment. It stays as it is while the file goes on, and serves one Gather.
type Snapshot struct {
	sheets []*sheet
	// chains are what the tracks had found. Only their counts hold.
	chains []Chain
	quiet  bool
}

// Snapshot copies no values, unless warm-up lies between the draws of joined files.
func (g *Growing) Snapshot() *Snapshot {
	shot := &Snapshot{chains: g.Chains(), quiet: g.Quiet}
	for _, s := range g.packed {
		shot.sheets = append(shot.sheets, s.share())
	}
	if g.sheet == nil {
		return shot
	}
	s := g.sheet.share()
	s.notes = slices.Concat(g.stream.Notes(), s.notes)
	var kept []int
	for section := range s.sections {
		for row, end := g.drawsOf(section); row < end; row++ {
			kept = append(kept, row)
		}
	}
	if kept == nil {
		return shot
	}
	if warmUp := len(s.lines) - len(kept); warmUp > 0 {
		s.note("Left out %s of saved warm-up.", phrase.Counted(warmUp, "draw"))
		s.keepRows(kept)
	}
	if g.tookUnended {
		s.note("The last line has no end, and was taken to be whole.")
	}
	shot.sheets = []*sheet{s}
	return shot
}

// share returns a sheet in which chains can be found, and that leaves the values of this one as they are.
func (s *sheet) share() *sheet {
	shared := *s
	shared.shared, shared.budget, shared.lines = true, turn.Budget{}, slices.Clip(s.lines)
	shared.aside, shared.notes, shared.doubts, shared.sections = slices.Clone(s.aside), slices.Clone(s.notes), slices.Clone(s.doubts), slices.Clone(s.sections)
	columns := make([]column, len(s.columns))
	shared.columns = make([]*column, len(columns))
	for i, c := range s.columns {
		columns[i] = *c
		shared.columns[i] = &columns[i]
	}
	return &shared
}

// picked returns some of the values in a new order. It copies them only if they do not lie together.
func picked[T any](values []T, rows []int, together bool) []T {
	if together {
		return slices.Clip(values[rows[0] : rows[0]+len(rows)])
	}
	chosen := make([]T, len(rows))
	for i, row := range rows {
		chosen[i] = values[row]
	}
	return chosen
}

// keepSharedRows is keepRows for a sheet whose values are another's. It takes at least one row.
func (s *sheet) keepSharedRows(rows []int) {
	together := slices.IsSorted(rows) && rows[len(rows)-1]-rows[0] == len(rows)-1
	for _, c := range s.columns {
		s.budget.Yield.Now()
		c.values = picked(c.values, rows, together)
	}
	s.lines = picked(s.lines, rows, together)
}

// findChainsSoFar is findChains for a shared sheet. In the long form, a last draw that has only some of its rows is left out.
func (s *sheet) findChainsSoFar(quiet bool) (*part, error) {
	whole := s.share()
	p, err := s.findChains()
	if err == nil || quiet {
		return p, err
	}
	_, iteration := whole.keys()
	if iteration == nil {
		return nil, err
	}
	rows := len(whole.lines) - 1
	for last := iteration.values[rows]; rows > 0 && iteration.values[rows-1] == last; {
		rows--
	}
	if rows == 0 {
		return nil, err
	}
	whole.truncate(rows)
	*s = *whole
	if p, again := s.findChains(); again == nil {
		return p, nil
	}
	return nil, err
}
