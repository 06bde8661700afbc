package cli

import (
	"cmp"
	"context"
	"io"
	"net/url"

	"gradlab/internal/cli/outfile"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine"
	"gradlab/internal/form"
	"gradlab/internal/race"
	"gradlab/internal/reference"
	"gradlab/internal/report"
	"gradlab/internal/viz"
)

const sameFolder = "Run it in the same folder as before."

func (r *runCommand) writeReport(ctx context.Context, run *race.Race) error {
	referenceOf := func(posterior engine.Posterior) *reference.Run { return reference.New(run.Analysis.Plan, posterior) }
	subject := report.Subject{Board: viz.NewBoard(run.Analysis, referenceOf), Notes: run.Analysis.Data.AllNotes()}
	patient, cancel := context.WithTimeout(ctx, report.Patience)
	defer cancel()
	run.Refine(patient, subject.Reference, nil)
	repetition := form.Repeat(run.Analysis.Record, true)
	flags, hint := r.rowsAgain(run.Analysis.Data)
	if r.Outside != nil {
		flags, hint = flags+outsideAgain(r.Outside), cmp.Or(hint, sameFolder)
	}
	subject.Command, subject.CommandHint = repetition.Command+flags, hint+" "+repetition.Promise
	return outfile.Write(ctx, r.Outputs.Report, func(w io.Writer) error {
		return report.WriteHTML(ctx, w, subject, url.Values{"per": {r.Per}, viz.ForecastControl: {run.Analysis.Forecasts.Latest()}}, nil)
	})
}

// rowsAgain returns the flags that read the same rows, and what they need.
func (r *runCommand) rowsAgain(data *datasets.Dataset) (flags, hint string) {
	if r.Data == "" {
		return "", ""
	}
	path, hint := r.Data, sameFolder
	if outfile.IsStream(path) { // which is spent, and standard input may be needed for the spec
		path, hint = "piped.csv", "The table came through a pipe: save it as piped.csv first."
	}
	return intake.FlagsAt(data, path, table.Options(r.Reading)), hint
}
