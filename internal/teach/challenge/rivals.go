package challenge

import (
	"fmt"

	"gradlab/internal/analysis"
	"gradlab/internal/cache"
)

// Rivals keeps the outcomes of mgrad's attempts, which a curve is drawn over and scores are measured against.
type Rivals struct{ outcomes *cache.Cache[*Outcome] }

// NewRivals has room for a few on each of the challenge's data sets.
func NewRivals() Rivals { return Rivals{cache.New[*Outcome](4 << 20)} }

// Get calls rank, which runs an attempt as far as its ranking, only if the outcome is not kept.
func (r Rivals) Get(dataset string, seed int64, rank func(Attempt, func(*analysis.Analysis)) error) (*Outcome, error) {
	return r.outcomes.Get(fmt.Sprint(dataset, " ", seed), func() (outcome *Outcome, err error) {
		err = rank(Attempt{Dataset: dataset, Seed: seed}, func(run *analysis.Analysis) { outcome = OutcomeOf(run) })
		return outcome, err
	})
}
