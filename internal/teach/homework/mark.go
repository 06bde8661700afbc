package homework

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/turn"
)

// Outcome is how an answer has fared. The page's colours follow it.
type Outcome string

// A Right answer gets all its points. An Undecided one is left to the teacher. An Unmarked one was tried without a Key.
const (
	Right     Outcome = "right"
	Wrong     Outcome = "wrong"
	Blank     Outcome = "blank"
	Undecided Outcome = "undecided"
	Unmarked  Outcome = "unmarked"
)

// Mark is an outcome with its reason, which does not give away a right choice or number.
type Mark struct {
	Outcome Outcome `json:"outcome"`
	Reason  string  `json:"reason"`
}

// Marker marks answers on a machine that lends it Do and Rank. Its work is bounded by counts, and its seeds are fixed.
type Marker struct {
	// Do does some work, and Rank runs a race as far as its ranking.
	Do   func(work func(turn.Yield) error) error
	Rank func(draft *plan.Draft, read func(*analysis.Analysis)) error
	// Rivals may be shared between markers.
	Rivals challenge.Rivals
}

// Mark marks an answer. For a Field without its Key, it says what can be found without one. An error is the machine's,
// and never the answer's.
func (m Marker) Mark(f Field, answer string) (Mark, error) {
	switch {
	case oneLine(answer) == "" || f.Kind == Script && oneLine(answer) == oneLine(f.Start):
		return Mark{Blank, "No answer."}, nil
	case f.Kind == Choice:
		return markChoice(f, answer), nil
	case f.Kind == Number:
		return markNumber(f, answer), nil
	case f.Kind == Curve:
		return m.markCurve(f, answer)
	}
	return m.markScript(f, answer)
}

func markChoice(f Field, answer string) Mark {
	switch {
	case !slices.Contains(f.Choices, answer):
		return Mark{Undecided, quoted(answer) + " is not among the choices that the exercise has now."}
	case f.Key == nil:
		return Mark{Outcome: Unmarked}
	case answer == f.Key.Choice:
		return Mark{Right, "That is the right choice."}
	}
	return Mark{Wrong, "That is not the right choice."}
}

// markNumber takes either reading of 8,000. They are a thousandfold apart, so that is no second guess.
func markNumber(f Field, answer string) Mark {
	readings, err := ReadNumber(answer)
	if err != nil {
		return Mark{Undecided, fmt.Sprintf("%s cannot be read: %v.", quoted(answer), err)}
	}
	var figures []string
	for _, v := range readings {
		figures = append(figures, figure(v))
	}
	read := "Read as " + phrase.Or(figures)
	if f.Key == nil {
		return Mark{Unmarked, read + "."}
	}
	if right := slices.IndexFunc(readings, f.Key.admits); right >= 0 {
		return Mark{Right, "Read as " + figures[right] + ", which is near enough."}
	}
	// If the exercise asks for a percentage, the sign may be only its unit.
	if strings.ContainsAny(answer, "%％") && slices.ContainsFunc(readings, func(v float64) bool { return f.Key.admits(100 * v) }) {
		return Mark{Undecided, read + ". Without its % it would be near enough."}
	}
	return Mark{Wrong, read + ", which is not near enough."}
}

// expected is for the teacher.
func (f Field) expected() string {
	switch f.Kind {
	case Choice:
		return "The right one is " + quoted(f.Key.Choice) + "."
	case Number:
		return fmt.Sprintf("The key is %s ± %s.", figure(f.Key.Number), figure(f.Key.Tolerance))
	}
	return ""
}
