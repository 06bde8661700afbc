package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/report"
)

// outputs are the flags that write files.
type outputs struct {
	Out         string `help:"Write each sampler's draws to LABEL.csv in this folder." placeholder:"DIR"`
	Stan        string `help:"Write the draws as a zip of CmdStan-style files, one for each chain." placeholder:"FILE.zip"`
	Posterior   string `help:"Write the posterior for each row, from a reliable sampler if there is one." placeholder:"FILE.csv"`
	Predict     string `help:"A second file of inputs to predict at." placeholder:"FILE" and:"predict"`
	Predictions string `help:"Where those predictions go." placeholder:"FILE.csv" and:"predict"`
	Report      string `help:"Write the model, verdict, figures and command as one page." placeholder:"FILE.html"`
}

// prepare finds what would go wrong before any time is spent, and returns the function that writes the files.
func (o outputs) prepare(ctx context.Context, data *datasets.Dataset, inputs ...string) (func(run *analysis.Analysis, messages io.Writer) error, error) {
	var rows datasets.NewRows
	if o.Predict != "" {
		t, err := readTable(o.Predict, intake.ReadingFor(data, table.Options{}))
		if err != nil {
			return nil, err
		}
		if rows, err = intake.NewRowsOf(data, t); err != nil {
			return nil, fmt.Errorf("%s: %w", o.Predict, err)
		}
	}
	for _, path := range []string{o.Stan, o.Posterior, o.Predictions, o.Report} {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return nil, err
		}
		for _, input := range append(inputs, o.Predict) {
			if sameFile(path, input) {
				return nil, fmt.Errorf("%s is read by this command, and would be overwritten", path)
			}
		}
	}
	return func(run *analysis.Analysis, messages io.Writer) error { return o.write(ctx, run, rows, messages) }, makeFolder(o.Out)
}

// write says of each file how far to trust it.
func (o outputs) write(ctx context.Context, run *analysis.Analysis, rows datasets.NewRows, messages io.Writer) (err error) {
	write := func(path string, content func(io.Writer) error, remarks ...string) {
		if path == "" || err != nil {
			return
		}
		if err = writeFile(ctx, path, content); err == nil {
			for _, remark := range remarks {
				fmt.Fprintf(messages, "%s: %s\n", path, remark)
			}
		}
	}
	var all []string
	for _, s := range run.Samplers {
		var own []string
		if standing := s.Standing(); !standing.Reliable {
			own = []string{"not reliable: " + standing.Warning() + "."}
		}
		all = append(all, own...)
		if o.Out != "" {
			write(filepath.Join(o.Out, s.Label+".csv"), func(w io.Writer) error { return report.WriteDraws(w, s) }, own...)
		}
	}
	write(o.Stan, func(w io.Writer) error { return report.WriteStanZip(w, run.Samplers...) }, all...)

	j := run.Judge(analysis.Seconds)
	source := run.Find(j.Source().Label)
	write(o.Posterior, func(w io.Writer) error { return report.WritePosterior(w, source, nil) }, j.Provenance())
	write(o.Predictions, func(w io.Writer) error { return report.WritePredictions(w, source, rows, nil) }, j.Provenance())
	return err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
