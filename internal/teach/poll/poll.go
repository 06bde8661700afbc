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
	// Earlier has the counts of the last few rounds that had votes, oldest first.
	Earlier []Count `json:"earlier,omitempty"`
}

// Count is what is kept of a round that is over. Its tags are a stored format.
type Count struct {
	Round int `json:"round"`
	// Votes has the number for each choice that had any.
	Votes map[int]int `json:"votes"`
}

// keptRounds bounds Earlier, since every vote stores all the polls again.
const keptRounds = 10

// withdrawn ends the round. It keeps the counts, and no ballots.
func (p Poll) withdrawn() Poll {
	if len(p.Votes) > 0 {
		p.Earlier = append(p.Earlier, Count{p.Round, p.counts()})
	}
	return Poll{Round: p.Round, Earlier: p.Earlier[max(0, len(p.Earlier)-keptRounds):]}
}

func (p Poll) counts() map[int]int {
	counts := map[int]int{}
	for _, choice := range p.Votes {
		counts[choice]++
	}
	return counts
}

// Withholds says that pages must leave the answer out.
func (p Poll) Withholds() bool { return p.Phase == Voting || p.Phase == TallyShown }

// ShowsTally says that students may see the counts.
func (p Poll) ShowsTally() bool { return p.Phase == TallyShown || p.Phase == Answered }

// Stamp differs whenever a student's page would.
func (p Poll) Stamp() string { return fmt.Sprint(p.Phase, p.Round) }

// Tally counts the votes for each choice.
func (p Poll) Tally(choices int) []int {
	tally, counts := make([]int, choices), p.counts()
	for choice := range tally {
		tally[choice] = counts[choice]
	}
	return tally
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

// Move takes a poll to a phase. To open the voting starts a new round, and closes any other vote that is open.
func (all Polls) Move(lesson string, to Phase) error {
	p := all[lesson]
	switch {
	case to == p.Phase:
		return nil // a second press loses no votes
	case to == Voting:
		all.closeVoting()
		p = p.withdrawn()
		p.Phase, p.Round, p.Votes = Voting, p.Round+1, map[string]int{}
	case to == NotAsked:
		p = p.withdrawn()
	case p.Phase == NotAsked:
		return ErrNotAsked
	default:
		p.Phase = to
	}
	all[lesson] = p
	return nil
}

// closeVoting takes the open question to its tally. One that nobody has answered is withdrawn.
func (all Polls) closeVoting() {
	lesson := all.Open()
	if p := all[lesson]; len(p.Votes) > 0 {
		p.Phase = TallyShown
		all[lesson] = p
	} else if lesson != "" {
		all[lesson] = p.withdrawn()
	}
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
