package watch

import (
	"cmp"
	"slices"
	"time"
)

// model is some files that have the same variables.
type model struct {
	files        []*file
	marked, grew bool
	begun        time.Time
}

// membersOf chooses the files to show: an MCMC program's before any table, then the model with the most files, then
// one that is being written, then the newest.
func membersOf(files []*file) []*file {
	keyOf := keysOf(files)
	var models []*model
	byKey := map[uint64]*model{}
	for _, f := range files {
		key, isDraws := keyOf(f)
		if !isDraws {
			continue
		}
		if byKey[key] == nil {
			byKey[key] = &model{}
			models = append(models, byKey[key])
		}
		m := byKey[key]
		m.files, m.marked, m.grew = append(m.files, f), m.marked || key == codaKey || f.draws.Outline().Marked, m.grew || f.grew
		if f.begun.After(m.begun) {
			m.begun = f.begun
		}
	}
	if models == nil {
		return nil
	}
	return slices.MaxFunc(models, func(a, b *model) int {
		return cmp.Or(compareBools(a.marked, b.marked), cmp.Compare(len(a.files), len(b.files)), compareBools(a.grew, b.grew), a.begun.Compare(b.begun))
	}).files
}

// codaKey is that of CODA's index and chain files, whose own columns say nothing of their model.
const codaKey = 0

// keysOf returns a function that is equal for the files of one model.
func keysOf(files []*file) func(*file) (key uint64, isDraws bool) {
	byHeader, hasIndex, hasChain := map[uint64]uint64{}, false, false
	for _, f := range files {
		o := f.draws.Outline()
		hasIndex, hasChain = hasIndex || o.CodaIndex, hasChain || o.CodaChain
		if o.Variables != nil && !o.Tentative {
			byHeader[o.Header] = o.Model
		}
	}
	return func(f *file) (uint64, bool) {
		o := f.draws.Outline()
		if hasIndex && hasChain && (o.CodaIndex || o.CodaChain) {
			return codaKey, true
		}
		if key, known := byHeader[o.Header]; known && o.Tentative {
			return key, true
		}
		return o.Model, o.Variables != nil && f.fault == nil
	}
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}
