package cli

import (
	"fmt"

	"gradlab/internal/datasets"
)

type exampleCommand struct{}

func (exampleCommand) Run(c console) error {
	csv, credit := datasets.Example()
	fmt.Fprintln(c.messages, credit)
	_, err := c.out.Write(csv)
	return err
}
