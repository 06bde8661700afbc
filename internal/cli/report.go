package cli

import (
	"context"
	"io"
	"net/url"

	"gradlab/internal/cli/outfile"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine"
	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/reference"
	"gradlab/internal/report"
	"gradlab/internal/viz"
)

func (r *runCommand) writeReport(ctx context.Context, run *race.Race) error {
	referenceOf := func(posterior engine.Posterior) *reference.Run { return reference.New(run.Analysis.Plan, posterior) }
	subject := report.Subject{Board: viz.NewBoard(run.Analysis, referenceOf)}
	patient, cancel := context.WithTimeout(ctx, report.Patience)
	defer cancel()
	run.Refine(patient, subject.Reference, nil)
	subject.Command, subject.CommandHint = r.repeat(run.Analysis.Repeat(), run.Analysis.Data)
	return outfile.Write(ctx, r.Outputs.Report, func(w io.Writer) error {
		return report.WriteHTML(ctx, w, subject, url.Values{"per": {r.Per}}, nil)
	})
}

// repeat returns the command for a spec on the rows that were read, and what it needs.
func (r *runCommand) repeat(spec plan.Spec, data *datasets.Dataset) (command, hint string) {
	if r.Data == "" {
		return form.Command(spec), ""
	}
	path, hint := r.Data, "Run it in the same folder as before."
	if outfile.IsStream(path) { // which is spent, and standard input may be needed for the spec
		path, hint = "piped.csv", "The table came through a pipe: save it as piped.csv first."
	}
	return form.Command(spec) + intake.FlagsAt(data, path, table.Options(r.Reading)), hint
}
