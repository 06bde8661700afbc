package live

import (
	"encoding/json"
	"fmt"

	"gradlab/internal/teach/tasks"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

// Verdict is the check of an editor's text, as its page takes it.
type Verdict struct {
	Outcome  tasks.Outcome   `json:"outcome"`
	Headline string          `json:"headline"`
	Advice   string          `json:"advice"`
	Message  string          `json:"message"`
	Figure   json.RawMessage `json:"figure,omitzero"`
	Error    *ScriptError    `json:"error,omitzero"`
}

// Check marks a sampler's script. A script that fails has a verdict too, so an error is never the script's.
func Check(task tasks.Task, source string, yield turn.Yield) (Verdict, error) {
	mark, err := task.Mark(source, yield)
	if fault := ScriptErrorIn(err); fault != nil {
		return Verdict{Outcome: "error", Headline: "It stopped with an error", Message: fmt.Sprintf("Line %d: %s", fault.Line, fault.Message), Error: fault}, nil
	} else if err != nil {
		return Verdict{}, err
	}
	return Verdict{Outcome: mark.Outcome, Headline: mark.Headline, Advice: mark.Advice, Message: mark.Message, Figure: viz.Drift(mark.Check).JSON()}, nil
}
