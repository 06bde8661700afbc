package sampler

import "slices"

// Statistic is a value that a sampler has at each step.
type Statistic struct {
	// Name is its name in a result and in the address of its plot. Symbol heads its column, and Title and Help go with its plot.
	Name, Symbol, Title, Help string
	Kind                      StatisticKind
	// PerField says that it has a value for each latent field, and not one in all.
	PerField bool
	// StanColumn, if set, is its column in CmdStan-style files.
	StanColumn string
}

// StatisticKind says where a statistic comes from, and what a result gives of it.
type StatisticKind int

// The kinds.
const (
	// Averaged is in the step's Report. A result gives its mean over all the draws.
	Averaged StatisticKind = iota
	// Counted is in the step's Report. A result gives its sum over all the draws.
	Counted
	// Tuned is a positive vector of the walker's State. A result gives its latest mean.
	Tuned
)

// AllStatistics lists the statistics of every sampler, each once.
func AllStatistics() (all []Statistic) {
	for _, d := range All {
		for _, s := range d.Statistics {
			if !slices.Contains(all, s) {
				all = append(all, s)
			}
		}
	}
	return all
}

// Of returns the statistic's values at a walker's last step.
func (s Statistic) Of(w *Walker) []float64 {
	if s.Kind == Tuned {
		return w.Vectors[s.Name]
	}
	return w.Report.Statistics[s.Name]
}
