package poll

import (
	"errors"
	"testing"

	"gradlab/internal/testkit"
)

func TestOnlyOneQuestionIsOpenAtATime(t *testing.T) {
	polls := Polls{}
	testkit.Must(0, errors.Join(polls.Move("step", Voting), polls.Move("grid", Voting)))(t)
	if polls.Open() != "grid" || polls["step"].Withholds() {
		t.Errorf("got %v", polls)
	}
}
