package tasks

import (
	"strings"

	"gradlab/internal/script"
	"gradlab/internal/script/exactness"
	"gradlab/internal/turn"
)

// Outcome is how a script has fared. The page's colours follow it.
type Outcome string

// A script is Unfinished if no fault was found, but it is not what its task asks for. It is Unclear if it hardly moves.
const (
	Passed     Outcome = "passed"
	Wrong      Outcome = "wrong"
	Unclear    Outcome = "unclear"
	Unfinished Outcome = "unfinished"
)

// Mark is what the writer of a script is told.
type Mark struct {
	Outcome Outcome
	// Advice says what to change, where that is known, and Message what the check found.
	Headline, Advice, Message string
	Check                     exactness.Result
}

// Mark checks a script. The zero Task asks for no sampler in particular. An error is the script's, or the yield's.
func (t Task) Mark(source string, yield turn.Yield) (Mark, error) {
	result, err := exactness.OfScript(source, yield)
	if err != nil {
		return Mark{}, err
	}
	mark := Mark{Outcome: Unclear, Advice: string(result.Cause), Check: result}
	mark.Headline, mark.Message, _ = strings.Cut(strings.Replace(result.Message, mark.Advice, "", 1), ". ")
	if result.Wrong() {
		mark.Outcome = Wrong
	} else if result.Passed() {
		mark.Outcome = Passed
	}
	if mark.Outcome != Passed || t.differs == nil {
		return mark, nil
	}
	definition, err := script.Compile(source)
	if err != nil {
		return Mark{}, err
	}
	p := newProposer(definition, yield)
	mark.Headline = "Done: this is " + t.Sampler + ", and no fault was found"
	if mark.Advice = t.differs(p); mark.Advice != "" {
		mark.Outcome, mark.Headline = Unfinished, "No fault found, but this is not yet "+t.Sampler
	}
	return mark, p.failure
}
