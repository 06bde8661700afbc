// Package poll puts a lesson's question to a class, and counts the votes.
package poll

import (
	"errors"
	"fmt"
)

// Phase is how far a poll has come. Its values are stored.
type Phase string

// The phases, in their order. A lesson that is NotAsked reads as it does outside a class.
const (
	NotAsked   Phase = ""
	Voting     Phase = "voting"
	TallyShown Phase = "tally"
	Answered   Phase = "answer"
)

// Poll is a lesson's question, put to the class. Its tags are a stored format.
type Poll struct {
	Phase Phase `json:"stage"`
	// Round counts the times that it has been asked.
	Round int `json:"round"`
	// Votes has a choice for each ballot. A ballot does not say whose it is.
	Votes map[string]int `json:"votes"`
}

// Withholds says that pages must leave the answer out.
func (p Poll) Withholds() bool { return p.Phase == Voting || p.Phase == TallyShown }

// ShowsTally says that students may see the counts.
func (p Poll) ShowsTally() bool { return p.Phase == TallyShown || p.Phase == Answered }

// Stamp differs whenever a student's page would.
func (p Poll) Stamp() string { return fmt.Sprint(p.Phase, p.Round) }

// Tally counts the votes for each choice.
func (p Poll) Tally(choices int) []int {
	counts := make([]int, choices)
	for _, choice := range p.Votes {
		if choice < choices {
			counts[choice]++
		}
	}
	return counts
}

// Polls go by their lessons' names.
type Polls map[string]Poll

// Open returns the lesson that is being voted on, if any.
func (all Polls) Open() string {
	for lesson, p := range all {
		if p.Phase == Voting {
			return lesson
		}
	}
	return ""
}

// The reasons that a poll does not take a change.
var (
	ErrNotAsked = errors.New("this question has not been put to the class")
	ErrClosed   = errors.New("this question is not open for votes")
)

// Move takes a poll to a phase. To open the voting starts a new round, and withdraws any other question that is open.
func (all Polls) Move(lesson string, to Phase) error {
	p := all[lesson]
	switch {
	case to == p.Phase:
		return nil // a second press loses no votes
	case to == Voting:
		if other := all.Open(); other != "" {
			all[other] = Poll{Round: all[other].Round}
		}
		p = Poll{Phase: Voting, Round: p.Round + 1, Votes: map[string]int{}}
	case to == NotAsked:
		p = Poll{Round: p.Round}
	case p.Phase == NotAsked:
		return ErrNotAsked
	default:
		p.Phase = to
	}
	all[lesson] = p
	return nil
}

// Vote replaces any earlier one on the same ballot. ballot is given the round.
func (all Polls) Vote(lesson string, ballot func(round int) string, choice int) error {
	p := all[lesson]
	if p.Phase != Voting {
		return ErrClosed
	}
	p.Votes[ballot(p.Round)] = choice
	return nil
}
