// Package claims measures what our lessons say. A lesson's header names its claims, which its page and the tests both run.
package claims

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// Checks are one lesson's. None rests on seconds, so each is the same on every machine.
type Checks struct {
	// Claims measures what the explanation says, on the runs of the lesson's own experiment once they are over.
	Claims func(runs []*analysis.Analysis) []Claim
	// Worked measures what needs no run.
	Worked func(seed int64) []Claim
}

// Named has them by the name of the lesson that they were written for.
var Named = map[string]Checks{
	"model": latentModel, "step": oneStep, "reading": reading, "convergence": convergence, "target": choosingTheTarget,
	"prior": respectThePrior, "directions": directions, "shrinkage": shrinkage, "peskun": peskun, "grid": refining,
	"theta": learningTheta, "paths": longPaths, "write": writing, "failures": failures,
}

// Claim is a statement with the figures that test it.
type Claim struct {
	Statement, Evidence string
	Holds               bool
	// Caveat says which of the figures come from samplers that are not reliable.
	Caveat string
}

// claim writes its figures into evidence at each %s.
func claim[T ~float64](statement string, holds bool, evidence string, figures ...T) Claim {
	for _, figure := range figures {
		evidence = strings.Replace(evidence, "%s", num.Format(num.Float(figure)), 1)
	}
	return Claim{Statement: statement, Evidence: evidence, Holds: holds}
}

// onESSOf marks a claim that rests on these samplers' ESS.
func (c Claim) onESSOf(samplers ...*analysis.Sampler) Claim {
	var doubted []string
	for _, s := range samplers {
		if !s.Standing().Reliable && !slices.Contains(doubted, s.Label) {
			doubted = append(doubted, s.Label)
		}
	}
	if doubted != nil {
		c.Caveat = fmt.Sprintf("The ESS of %s is not reliable here, and probably too high.", phrase.And(doubted))
	}
	return c
}

func figures(run *analysis.Analysis, sampler int) judge.SamplerResult {
	return run.Samplers[sampler].Standing().SamplerResult
}

// rhat is the one in the ranking.
func rhat(run *analysis.Analysis, sampler int) num.Float {
	return num.Float(run.Samplers[sampler].Standing().Worst.Rhat)
}

func between[T ~float64](v, low, high T) bool { return v >= low && v <= high }
