package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/runs"
	"gradlab/internal/teach/paper"
	"gradlab/internal/viz/export"
)

type reproduceCommand struct {
	Quick    bool        `help:"A minute or two instead of twenty: two repeats, no cox-64, and short runs for θ."`
	Datasets []string    `help:"Only the tables of these data sets." placeholder:"NAME"`
	Parts    []string    `help:"Any of tables, sweep, theta and mnist (default: all, or with --datasets the tables)." placeholder:"PART"`
	Repeats  *int        `help:"Chains for each row, 1 to 16 (default: 10)." placeholder:"N"`
	DataFrom string      `help:"A folder of NAME.csv files that replace the built-in rows." placeholder:"DIR" type:"existingdir"`
	JSON     bool        `help:"Print the report as JSON."`
	Out      string      `help:"Write the figures to this folder, as SVG." placeholder:"DIR"`
	Broker   brokerFlags `embed:"" group:"More machines"`
}

func (r *reproduceCommand) rows(name string) (*datasets.Dataset, error) {
	data, err := readRows(name, filepath.Join(r.DataFrom, name+".csv"), table.Options{})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

func (r *reproduceCommand) Run(ctx context.Context, c console) error {
	manager, stop, err := r.Broker.manager(ctx, runs.Config{})
	if err != nil {
		return err
	}
	defer stop()
	options := paper.Options{Quick: r.Quick, Datasets: r.Datasets, Parts: r.Parts, Repeats: r.Repeats}
	if r.DataFrom != "" {
		options.Rows = r.rows
	}
	job, err := paper.New(manager, options)
	if err != nil {
		return err
	}
	if err := makeFolder(r.Out); err != nil {
		return err
	}

	if r.Broker.URL != "" {
		fmt.Fprintln(c.messages, "The chains run on workers, and wait while there are none. Start each with: gradlab worker --nats URL")
	}
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		err = job.Run(ctx)
	}()
	c.showProgress(finished, func() (float64, string) {
		p, _ := job.Progress()
		return p.Share, p.Stage
	})
	<-finished
	if err != nil {
		return err
	}
	_, found := job.Progress()
	for _, figure := range found.Figures {
		if r.Out == "" {
			break
		}
		draw := func(w io.Writer) error { return export.Write(w, figure.Figure, figure.Title, "svg") }
		if err := writeFile(ctx, filepath.Join(r.Out, figure.Name+".svg"), draw); err != nil {
			return err
		}
	}
	if r.JSON {
		return c.printJSON(found)
	}
	return c.printReproduction(found)
}
