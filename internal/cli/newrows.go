package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/plan"
	"gradlab/internal/report"
	"gradlab/internal/turn"
)

// newRowsFile is the file of --predict. Its rows are set once it has been read.
type newRowsFile struct {
	path, sheet string
	content     []byte
	messages    io.Writer
	rows        *datasets.NewRows
}

// newRows reads the file of --predict, if there is one, and says how. One that has only some of the inputs waits for
// readFor, since the model may leave the others out.
func (o outputs) newRows(data *datasets.Dataset, messages io.Writer) (*newRowsFile, error) {
	if err := report.CheckEffects(data); o.Effects != "" && err != nil {
		return nil, fmt.Errorf("--effects: %w", err)
	}
	if o.Predict == "" && o.PredictSheet != "" {
		return nil, errors.New("--predict-sheet goes with --predict")
	} else if o.Predict == "" {
		return &newRowsFile{rows: &datasets.NewRows{}}, nil
	}
	f := &newRowsFile{path: o.Predict, sheet: o.PredictSheet, messages: messages}
	return f, readWholeFile(o.Predict, func(content []byte) error {
		f.content = content
		rows, t, err := f.read(data, nil)
		if err != nil && f.hasSomeInput(data) {
			return nil
		}
		return f.take(rows, t, err)
	})
}

func (f *newRowsFile) read(data *datasets.Dataset, needs func(input int) bool) (datasets.NewRows, *table.Table, error) {
	return intake.ReadNewRows(turn.Budget{}, f.content, data, needs, table.Options{Sheet: f.sheet})
}

func (f *newRowsFile) hasSomeInput(data *datasets.Dataset) bool {
	rows, _, err := f.read(data, func(int) bool { return false })
	return err == nil && len(rows.Rows) > 0 && slices.ContainsFunc(rows.Raw.Row(0), func(v float64) bool { return !math.IsNaN(v) })
}

// readFor reads a file that was waiting for the model.
func (f *newRowsFile) readFor(p *plan.Plan) error {
	if f.rows != nil {
		return nil
	}
	if err := f.take(f.read(p.Data, p.NeedsInput)); err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	return nil
}

// forNewRows makes the reader's advice name the flag that applies to them.
var forNewRows = strings.NewReplacer("(--sheet)", "(--predict-sheet)")

// take keeps the rows of a reading, and prints its notes.
func (f *newRowsFile) take(rows datasets.NewRows, t *table.Table, err error) error {
	notes := table.NotesOf(err)
	if err == nil {
		f.rows, f.content, notes = &rows, nil, t.Notes
	}
	for _, note := range notes {
		printRemarks(f.messages, f.path, []string{forNewRows.Replace(note)})
	}
	if err != nil {
		return errors.New(forNewRows.Replace(err.Error()))
	}
	return nil
}
