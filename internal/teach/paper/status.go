package paper

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"gradlab/internal/teach/paper/printed"
)

// Status is what a server has of the paper's tables, and what it is doing.
type Status struct {
	Tables map[Key]TableStatus
	// Queue has the table that is being run, and then those that wait.
	Queue []Key
	// Running names the current run. Share is of the whole queue, and Left is an estimate, or 0 while there is none.
	Running string
	Share   float64
	Left    time.Duration
	// Stopped says that the last queue was cut short.
	Stopped bool
}

// TableStatus is that of one table at one scale.
type TableStatus struct {
	// Report has the kept table. Failing that, it has the rows so far of one that is being run.
	Report Report
	Kept   bool
	// Unreadable is why the stored table cannot be shown, Unsaved why the kept one is only in memory, and Failure why
	// the last run of it did not finish.
	Unreadable, Unsaved, Failure error
}

// Kept gathers the kept tables of one scale, of those that are named. No names means all.
func (s Status) Kept(scale Scale, names ...string) Report {
	all := Report{Caveat: Caveat, Corrections: printed.Corrections, Made: map[string]Made{}}
	for _, name := range TableNames() {
		if table := s.Tables[Key{scale, name}]; table.Kept && (names == nil || slices.Contains(names, name)) {
			r := table.Report
			all.Repeats, all.Theta, all.Climb = r.Repeats, cmp.Or(r.Theta, all.Theta), cmp.Or(r.Climb, all.Climb)
			all.Tables, all.Sweep, all.Figures = append(all.Tables, r.Tables...), append(all.Sweep, r.Sweep...), append(all.Figures, r.Figures...)
			maps.Copy(all.Made, r.Made)
		}
	}
	return all
}

// Count is the number of tables that are kept at a scale.
func (s Status) Count(scale Scale) int { return len(s.Kept(scale).Made) }

// Foremost is the scale to show when none is chosen: the one that is being run, or else the one with more tables.
func (s Status) Foremost() Scale {
	switch {
	case len(s.Queue) > 0:
		return s.Queue[0].Scale
	case s.Count(Full) >= max(1, s.Count(Quick)):
		return Full
	}
	return Quick
}
