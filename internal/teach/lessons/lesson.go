// Package lessons holds the course. A lesson builds up an idea, asks for a prediction, tests it, and explains it.
//
// Its prose is Markdown, with TeX between dollar signs. A term is bold where it is first explained.
package lessons

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/tasks"
)

// Lesson is one lesson.
type Lesson struct {
	// Title must not give the answer away. Needs is prose, and Teaches is plain text.
	Name, Title, Needs, Teaches string
	// Before leads up to the question. After explains the answer, so a class sees it only once that is revealed.
	Before, After []Part
	Question      string
	// Answer is the index of the right one of Choices. Replies has one for each.
	Choices, Replies []string
	Answer           int
	// Experiment holds the spec of each run, if it needs any. With Sweeps, the single run is repeated at every target.
	Experiment []string
	Sweeps     bool
	// Plots are shown for each run. So is the ranking, by the cost that Per names, unless the lesson comes BeforeRankings.
	Plots          []string
	Per            string
	BeforeRankings bool
	// Claims measures what the explanation says, on the runs once they are over. Worked measures what needs no run.
	Claims    func(runs []*analysis.Analysis) []Claim
	Worked    func(seed int64) []Claim
	Exercises [2]Exercise
	// Next suggests what to try, at NextLink.
	Next, NextLink string
}

// Part is some prose, with a demo or a task after it if that has a name.
type Part struct {
	Heading, Text string
	Demo          demos.Demo
	Task          tasks.Task
	// HasExperiment puts the experiment here, and not under the question.
	HasExperiment bool
}

// Exercise has its results in bold, where the tests find them.
type Exercise struct{ Task, Answer string }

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

// Find returns the lesson of that name, with its place in All.
func Find(name string) (Lesson, int, bool) {
	i := slices.IndexFunc(All, func(l Lesson) bool { return l.Name == name })
	return All[max(i, 0)], i, i >= 0
}

// Specs returns the experiment's runs for a seed.
func (l Lesson) Specs(seed int64) (specs []plan.Spec, err error) {
	for _, text := range l.Experiment {
		spec, err := plan.ParseSpec([]byte(text))
		if err != nil {
			return nil, err
		}
		spec.Seed = &seed
		specs = append(specs, spec)
	}
	if l.Sweeps {
		return specs[0].AtEachTarget()
	}
	return specs, nil
}

// Drafts checks the Specs.
func (l Lesson) Drafts(seed int64) (drafts []*plan.Draft, err error) {
	specs, err := l.Specs(seed)
	for _, spec := range specs {
		draft, err := plan.Check(spec, nil)
		if err != nil {
			return nil, err
		}
		drafts = append(drafts, draft)
	}
	return drafts, err
}
