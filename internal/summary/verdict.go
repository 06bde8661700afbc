package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/engine"
)

const (
	// TrustedESS is the fewest effective draws, over all chains, from which an ESS is itself reliable.
	TrustedESS = 100
	// ConvergedRhat is the largest R-hat over all components that raises no warning. The usual 1.01 is for one
	// variable; the largest of a thousand passes it by chance.
	ConvergedRhat = 1.05
	// A lead below this is within the noise of the score.
	clearLead = 1.15
)

// Ranked orders samplers by minimum ESS a second, with those that have none last.
func Ranked(samplers []engine.SamplerResult) []engine.SamplerResult {
	return slices.SortedStableFunc(slices.Values(samplers), func(a, b engine.SamplerResult) int {
		return cmp.Compare(b.MinESSPerSecond, a.MinESSPerSecond)
	})
}

// Verdict says in one sentence who won, by how much, and what should not be trusted.
func Verdict(samplers []engine.SamplerResult, chains int) string {
	var scored []engine.SamplerResult
	var unscored, unconverged, thin []string
	provisional := false
	for _, s := range Ranked(samplers) {
		provisional = provisional || s.Provisional
		if !s.MinESSPerSecond.Defined() {
			unscored = append(unscored, s.Label)
			continue
		}
		scored = append(scored, s)
		if s.RhatMax > ConvergedRhat {
			unconverged = append(unconverged, s.Label)
		} else if float64(s.ESSMin)*float64(chains) < TrustedESS {
			thin = append(thin, s.Label)
		}
	}
	switch {
	case len(scored) == 0 && provisional:
		return "No ranking yet: the chains have too few draws."
	case len(scored) == 0:
		return "No winner: no sampler has an effective sample size."
	}

	var warnings []string
	warn := func(labels []string, what string) {
		switch last := len(labels) - 1; {
		case last == 0:
			warnings = append(warnings, labels[0]+" has "+what)
		case last > 0:
			warnings = append(warnings, strings.Join(labels[:last], ", ")+" and "+labels[last]+" have "+what)
		}
	}
	warn(unconverged, "not converged")
	warn(thin, "too small an ESS to trust")
	warn(unscored, "no ESS")
	sentence := lead(scored, provisional)
	if warnings != nil {
		sentence += "; but " + strings.Join(warnings, ", and ")
	}
	return sentence + "."
}

func lead(scored []engine.SamplerResult, provisional bool) string {
	best, opening, verb := scored[0], "", "wins"
	if provisional {
		opening, verb = "So far ", "leads"
	}
	if len(scored) == 1 {
		return fmt.Sprintf("%s%s makes %s effective draws a second", opening, best.Label, Format(best.MinESSPerSecond))
	}
	ratio := best.MinESSPerSecond / scored[1].MinESSPerSecond
	if ratio < clearLead {
		return fmt.Sprintf("%s%s and %s are level, at about %s effective draws a second", opening, best.Label, scored[1].Label, Format(best.MinESSPerSecond))
	}
	return fmt.Sprintf("%s%s %s, with %s times the effective draws a second of %s", opening, best.Label, verb, FormatDigits(ratio, 2), scored[1].Label)
}
