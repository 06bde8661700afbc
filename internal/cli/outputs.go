package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/cli/outfile"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/report"
)

// outputs are the flags that write files.
type outputs struct {
	Out          string `help:"Write each sampler's draws to LABEL.csv in this folder." placeholder:"DIR"`
	Stan         string `help:"Write the draws as a zip of CmdStan-style files, one for each chain." placeholder:"FILE.zip"`
	Posterior    string `help:"Write the posterior for each row, from a reliable sampler if there is one." placeholder:"FILE.csv"`
	Predict      string `help:"A second file of inputs to predict at." placeholder:"FILE" and:"predict"`
	PredictSheet string `help:"Its sheet (default: one that has the inputs and no response)." placeholder:"NAME"`
	Predictions  string `help:"Where those predictions go." placeholder:"FILE.csv" and:"predict"`
	Effects      string `help:"Write each input's effect with its band, the most important first." placeholder:"FILE.csv"`
	Report       string `help:"Write the model, verdict, figures and command as one page." placeholder:"FILE.html"`
}

func printRemarks(messages io.Writer, path string, remarks []string) {
	for _, remark := range remarks {
		fmt.Fprintf(messages, "%s: %s\n", path, remark)
	}
}

func (o outputs) drawsPath(label string) string { return outfile.Join(o.Out, label+".csv") }

// files lists what a run of these samplers reads and writes.
func (r *runCommand) files(samplers []plan.SamplerSpec, entries outsideEntries) outfile.Plan {
	o := r.Outputs
	files := r.inputFiles()
	files.Inputs = append(files.Inputs, outfile.File{Flag: "--predict", Path: o.Predict})
	files.Inputs = append(files.Inputs, entries.inputs()...)
	files.Folder = outfile.File{Flag: "--out", Path: o.Out}
	for _, name := range r.Samplers {
		if path := strings.TrimSpace(name); isScript(path) {
			files.Inputs = append(files.Inputs, outfile.File{Flag: "--samplers", Path: path})
		}
	}
	if o.Out != "" {
		for _, s := range samplers {
			files.Outputs = append(files.Outputs, outfile.File{Flag: "--out", Path: o.drawsPath(s.Label)})
		}
	}
	files.Outputs = append(files.Outputs,
		outfile.File{Flag: "--stan", Path: o.Stan}, outfile.File{Flag: "--posterior", Path: o.Posterior},
		outfile.File{Flag: "--predictions", Path: o.Predictions}, outfile.File{Flag: "--effects", Path: o.Effects}, outfile.File{Flag: "--report", Path: o.Report})
	return files
}

// write says of each file how far to trust it.
func (o outputs) write(ctx context.Context, run *analysis.Analysis, newRows *newRowsFile, messages io.Writer) (err error) {
	if err := restoreOutFolder(o.Out); err != nil {
		return err
	}
	write := func(path string, content func(io.Writer) error, remarks ...string) {
		if path == "" || err != nil {
			return
		}
		if err = outfile.Write(ctx, path, content); err == nil {
			printRemarks(messages, path, remarks)
		}
	}
	run = run.Counted()
	var all []string
	for _, s := range run.Samplers {
		var own []string
		if standing := s.Standing(); !standing.Reliable {
			own = []string{"not reliable: " + standing.Warning() + "."}
		}
		all = append(all, own...)
		if o.Out != "" {
			write(o.drawsPath(s.Label), func(w io.Writer) error { return report.WriteDraws(w, s) }, own...)
		}
	}
	write(o.Stan, func(w io.Writer) error { return report.WriteStanZip(w, run.Samplers...) }, all...)

	j := run.Judge(judge.Seconds)
	source := run.Find(j.Source().Label)
	unfit := ""
	if source.Kept() == 0 { // every script has failed in burn-in
		unfit = "there are no draws"
	} else if only := j.Source(); only.Outside && only.Doubt.Disqualifies() {
		unfit = "the only draws are of " + only.Label + ", which has " + string(only.Doubt)
	}
	if unfit != "" {
		for _, path := range []string{o.Posterior, o.Predictions, o.Effects} {
			if path != "" {
				printRemarks(messages, path, []string{"not written, since " + unfit + "."})
			}
		}
		return err
	}
	write(o.Posterior, func(w io.Writer) error { return report.WritePosterior(w, source, nil) }, j.Provenance())
	write(o.Predictions, func(w io.Writer) error { return report.WritePredictions(w, source, *newRows.rows, nil) }, j.Provenance())
	write(o.Effects, func(w io.Writer) error { return report.WriteEffects(w, source, nil) }, j.Provenance())
	if err != nil || o.Report == "" || o.Predict == "" {
		return err
	}
	forecast, err := source.Fit().Forecast(*newRows.rows, nil)
	if err == nil {
		run.Forecasts.Add("predict", forecast) // for the report's fit
	}
	return err
}
