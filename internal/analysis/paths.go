package analysis

import (
	"fmt"

	"gradlab/internal/engine/sampler"
)

const (
	// ToleratedDivergences is the largest share of a reliable sampler's draws that may end a divergent path. A share,
	// unlike a count, does not turn against a run for being long.
	ToleratedDivergences = 0.01
	// toleratedCuts is the share of paths that may reach the greatest depth without a note.
	toleratedCuts = 0.1
)

// pathFaults count what went wrong with a Hamiltonian sampler's paths after burn-in, over all its chains.
type pathFaults struct{ paths, diverged, cut int }

func (p pathFaults) share(count int) float64 { return float64(count) / float64(p.paths) }

func (p pathFaults) tooManyDiverged() bool { return p.share(p.diverged) > ToleratedDivergences }

func (p pathFaults) tooManyCut() bool { return p.share(p.cut) > toleratedCuts }

// inWords gives a count with the total that it is out of.
func (p pathFaults) inWords(count int) string {
	return fmt.Sprintf("%s of %s paths after burn-in", Count(count), Count(p.paths))
}

// MaxDepth is the limit on the depth of the sampler's trees, or 0 if it builds none.
func (s *Sampler) MaxDepth() int {
	for _, setting := range s.Sampler.Settings {
		if setting.Name == sampler.MaxDepth.Name {
			return int(s.Options.Number(setting))
		}
	}
	return 0
}

// pathFaults looks at each chain's first draws.
func (s *Sampler) pathFaults(draws int) pathFaults {
	faults := pathFaults{paths: draws * len(s.Chains)}
	for _, statistic := range s.Sampler.Statistics {
		switch {
		case statistic.Name == sampler.Divergences.Name:
			faults.diverged = s.countAtLeast(statistic, 1, draws)
		case statistic.StanColumn == sampler.TreeDepth.StanColumn:
			faults.cut = s.countAtLeast(statistic, float64(s.MaxDepth()), draws)
		}
	}
	return faults
}

func (s *Sampler) countAtLeast(statistic sampler.Statistic, least float64, draws int) (count int) {
	from := min(s.BurnIn, s.Done())
	for _, log := range s.Chains {
		count += countAtLeast(log.Traces().Columns[s.ColumnOf(statistic.Name, 0)][from:from+draws], least)
	}
	return count
}

func countAtLeast(values []float64, least float64) (count int) {
	for _, value := range values {
		if value >= least {
			count++
		}
	}
	return count
}

// pathNotes warn of the faults, each with its remedy.
func (s *Sampler) pathNotes(p pathFaults) (notes []string) {
	if p.diverged > 0 {
		notes = append(notes, fmt.Sprintf("%s diverged, so its results may be biased; %s", p.inWords(p.diverged), s.shorterSteps()))
	}
	if p.tooManyCut() {
		notes = append(notes, fmt.Sprintf("%s reached the %s of %d, which can slow it but does not bias it; raise %[2]s, or try a longer burn-in",
			p.inWords(p.cut), sampler.MaxDepth.Name, s.MaxDepth()))
	}
	return notes
}

// shorterSteps says how the user can shorten the sampler's steps.
func (s *Sampler) shorterSteps() string {
	if s.Target == 0 {
		return "try a smaller δ, or let it be tuned"
	}
	for _, higher := range []float64{0.95, 0.99} {
		if higher > s.Target {
			return fmt.Sprintf("try a δ-target of %g, or a longer burn-in", higher)
		}
	}
	return "try a longer burn-in, or another sampler"
}
