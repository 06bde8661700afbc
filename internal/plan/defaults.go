package plan

import (
	"cmp"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/sampler"
)

// DefaultSamplers names those that race when none is chosen. On a user's own table the answer matters more than the
// paper's comparison, so the one most likely to give it joins them.
func DefaultSamplers(ownTable bool) []string {
	names := []string{"mgrad", "pcnl", "ellipt"}
	if ownTable {
		names = append(names, "split-hmc")
	}
	return names
}

// DefaultBurnIn is a sampler's burn-in on a data set, when neither its entry nor the run gives one.
func DefaultBurnIn(data datasets.RunDefaults, d sampler.Definition) int {
	return cmp.Or(d.BurnIn, data.LongBurnIn[d.Name], data.BurnIn)
}
