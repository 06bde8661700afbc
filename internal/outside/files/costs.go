package files

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/phrase"
)

// cost has each chain's total, burn-in included, or NaN. It is empty if none is known. Its note says how it was estimated, or why not.
type cost struct {
	totals []float64
	note   string
}

func (c cost) of(chain int) float64 {
	if c.totals == nil {
		return math.NaN()
	}
	return c.totals[chain]
}

// Costs names those that are known.
func (e *Entry) Costs() (names []string) {
	if e.seconds.totals != nil {
		names = append(names, "seconds")
	}
	if e.gradients.totals != nil {
		names = append(names, "gradients")
	}
	return names
}

// SetCosts replaces what the files say. Each cost is empty to leave it, one number for every chain, or one for each.
func (e *Entry) SetCosts(seconds, gradients []float64) error {
	if err := e.seconds.set("seconds", seconds, e.Chains()); err != nil {
		return err
	}
	return e.gradients.set("gradients", gradients, e.Chains())
}

func (c *cost) set(name string, totals []float64, chains int) error {
	if err := checkCost(name, totals); err != nil {
		return err
	}
	switch len(totals) {
	case 0:
	case 1, chains:
		*c = cost{totals: slices.Repeat(totals, chains/len(totals))}
	default:
		return fmt.Errorf("%q has %d numbers, and the files have %s; give one for each chain, or one that holds for each", name, len(totals), phrase.Counted(chains, "chain"))
	}
	return nil
}

// checkCost allows no gradients, as some samplers take none. No sampler takes no time.
func checkCost(name string, totals []float64) error {
	for _, total := range totals {
		if isNotFinite(total) || total < 0 || (total == 0 && name == "seconds") {
			return fmt.Errorf("%q must be a positive number, not %v; leave it out if it is not known", name, total)
		}
	}
	return nil
}

// takeStanCosts takes what Stan's files tell, where the chains came in such files.
func (e *Entry) takeStanCosts(runs []chains.StanRun) error {
	for c, run := range runs {
		if !isSampling(run.Method) {
			return fmt.Errorf("%s: %w", e.origins[c].File, notMCMC(run.Method))
		}
	}
	if runs != nil {
		e.seconds, e.gradients = e.stanSeconds(runs), stanGradients(runs, e.lengths())
	}
	return nil
}

// isSampling knows CmdStan's and RStan's word.
func isSampling(method string) bool { return method == "sample" || method == "sampling" }

func notMCMC(method string) error {
	return fmt.Errorf("Stan's method %.40q makes no Markov chain; run the model with sample", method) //nolint:staticcheck // Stan is a name
}

func (e *Entry) stanSeconds(runs []chains.StanRun) (seconds cost) {
	for c, run := range runs {
		total := run.WarmUpSeconds + run.SamplingSeconds
		if math.IsNaN(total) {
			seconds.note = fmt.Sprintf("chain %s does not end with Stan's times, so its seconds are not known; it may have been stopped", e.origins[c].Name(c+1))
		} else if total == 0 {
			total, seconds.note = math.NaN(), "its seconds are not known, since a chain was too quick for Stan's clock"
		}
		seconds.totals = append(seconds.totals, total)
	}
	return seconds
}

// stanGradients counts one for each leapfrog step. Iterations that were not written are estimated from those that were.
func stanGradients(runs []chains.StanRun, draws []int) (gradients cost) {
	for c, run := range runs {
		if math.IsNaN(run.SamplingLeapfrogs) {
			return cost{}
		}
		sampling, warmUp := run.SamplingLeapfrogs*float64(run.Thin), 0.0
		switch {
		case run.WarmUpRows > 0:
			warmUp = run.WarmUpLeapfrogs * float64(run.WarmUp) / float64(run.WarmUpRows)
		case run.WarmUp > 0:
			warmUp = unsavedWarmUp(run, sampling, draws[c]*run.Thin)
			gradients.note = "its gradients in warm-up are estimated, since Stan did not save that; save_warmup=1 gives the count"
		}
		if run.Thin > 1 && gradients.note == "" {
			gradients.note = fmt.Sprintf("its gradients are estimated, since Stan wrote only one iteration in %d", run.Thin)
		}
		gradients.totals = append(gradients.totals, math.Round(warmUp+sampling))
	}
	return gradients
}

// unsavedWarmUp takes the larger of two estimates, since each tends to fall short: paths are longer before the metric
// is tuned, and sampling's time includes writing the draws.
func unsavedWarmUp(run chains.StanRun, leapfrogs float64, iterations int) float64 {
	const shortestTimed = 0.02 // Stan gives milliseconds
	share := float64(run.WarmUp) / float64(iterations)
	if run.SamplingSeconds >= shortestTimed {
		share = max(share, run.WarmUpSeconds/run.SamplingSeconds)
	}
	return share * leapfrogs
}
