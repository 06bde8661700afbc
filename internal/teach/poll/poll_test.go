package poll

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"gradlab/internal/testkit"
)

func TestASecondQuestionClosesTheFirstOrWithdrawsOneWithNoVotes(t *testing.T) {
	polls := Polls{}
	testkit.Must(0, errors.Join(polls.Move("model", Voting), polls.Move("step", Voting), polls.Vote("step", ballot, 1), polls.Move("grid", Voting)))(t)
	if step := polls["step"]; polls.Open() != "grid" || polls["model"].Withholds() || step.Phase != TallyShown || !slices.Equal(step.Tally(2), []int{0, 1}) {
		t.Errorf("got %v", polls)
	}
}

func TestTheLastRoundsThatHadVotesKeepTheirCounts(t *testing.T) {
	polls := Polls{}
	for round := 1; round <= keptRounds+1; round++ {
		ending := []Phase{TallyShown, Answered, NotAsked}[round%3]
		testkit.Must(0, errors.Join(polls.Move("step", Voting), polls.Vote("step", ballot, round), polls.Move("step", ending)))(t)
	}
	testkit.Must(0, errors.Join(polls.Move("step", Voting), polls.Move("step", NotAsked)))(t)
	earlier := polls["step"].Earlier
	if len(earlier) != keptRounds {
		t.Fatalf("got %v", earlier)
	}
	for i, count := range earlier {
		if count.Round != i+2 || !maps.Equal(count.Votes, map[int]int{i + 2: 1}) {
			t.Errorf("got %v", count)
		}
	}
}

func ballot(int) string { return "a" }
