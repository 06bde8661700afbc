// Package lessons reads a course from Markdown files, whose format is in docs/lessons.md. Our own files are in package course.
//
// A lesson builds up an idea, asks for a prediction, tests it, and explains it.
package lessons

import (
	"net/url"
	"slices"

	"gradlab/internal/plan"
	"gradlab/internal/teach/claims"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/prose"
)

// Lesson is one lesson.
type Lesson struct {
	// Title must not give the answer away. It and Teaches are plain text.
	Name, Title, Teaches string
	// Next suggests what to try afterwards.
	Needs, Next prose.Text
	// Before leads up to the question, or else to the experiment. After explains the answer, so a class sees it only once that is revealed.
	Before, After []Part
	Question      prose.Text
	// Answer is the index of the right one of Choices. Replies has one for each. A lesson without a question has neither.
	Choices, Replies []prose.Text
	Answer           int
	// PollKey is what the votes on this very question are stored under.
	PollKey string
	// Experiment holds the spec of each run, if it needs any. With Sweeps, the single run is repeated at every target.
	Experiment []string
	Sweeps     bool
	// Plots are shown for each run, at first with the settings in View. So is the ranking, by the cost that Per names,
	// unless the lesson comes BeforeRankings.
	Plots          []string
	View           url.Values
	Per            string
	BeforeRankings bool
	// ClaimsName names the Checks. With OtherExperiment, it has only those that need no run.
	ClaimsName      string
	OtherExperiment bool
	claims.Checks   `json:"-"`
	Exercises       []Exercise
}

// Claim is a statement with the figures that test it.
type Claim = claims.Claim

// Part is some prose, with what stands after it: a picture, a script, some exercises or the experiment.
type Part struct {
	Heading, Text prose.Text
	Picture       Picture `json:",omitzero"`
	// Demo shows the Picture.
	Demo   demos.Demo `json:"-"`
	Script Script     `json:",omitzero"`
	// Exercises are indices of the lesson's.
	Exercises []int `json:",omitempty"`
	// HasExperiment puts the experiment here, and not under the question.
	HasExperiment bool `json:",omitempty"`
}

// HasQuestion says whether there is anything to predict.
func (l Lesson) HasQuestion() bool { return len(l.Choices) > 0 }

// Parts returns them all, in order.
func (l Lesson) Parts() []Part { return slices.Concat(l.Before, l.After) }

// link gives a lesson the code that it names.
func (l *Lesson) link() {
	if l.Checks = claims.Named[l.ClaimsName]; l.OtherExperiment {
		l.Claims = nil
	}
	for _, parts := range [][]Part{l.Before, l.After} {
		for i := range parts {
			parts[i].Demo = parts[i].Picture.demo()
		}
	}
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
