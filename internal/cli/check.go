package cli

import (
	"context"
	"fmt"

	"gradlab/internal/script/exactness"
	"gradlab/internal/turn"
)

type checkCommand struct {
	File string `arg:"" name:"FILE.py" help:"A sampler that is written as a script."`
	JSON bool   `help:"Print {\"exact\", \"message\"}. exact is true if no fault was found, false if the sampler is shown wrong, and null if the check cannot tell."`
}

type checkResult struct {
	Exact   *bool  `json:"exact"`
	Message string `json:"message"`
}

// Run prints what was found, and then fails unless that is no fault.
func (k *checkCommand) Run(ctx context.Context, c console) error {
	source, err := readScript(k.File)
	if err != nil {
		return err
	}
	var result exactness.Result
	err = turn.Catch(func() (err error) {
		result, err = exactness.OfScript(source, turn.Until(ctx))
		return err
	})
	if err != nil {
		return fmt.Errorf("%s: %w", k.File, err)
	}

	if k.JSON {
		err = c.printJSON(checkResult{result.Exact, result.Message})
	} else {
		_, err = fmt.Fprintln(c.out, result.Message)
	}
	switch {
	case err != nil || result.Passed():
		return err
	case result.Wrong():
		return fmt.Errorf("%s is shown wrong", k.File)
	}
	return fmt.Errorf("%s could not be checked", k.File)
}
