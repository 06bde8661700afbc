package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"gradlab/internal/analysis"
	"gradlab/internal/cli/outfile"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/teach/paper"
	"gradlab/internal/viz/export"
)

type reproduceCommand struct {
	Quick    bool        `help:"A minute or two instead of twenty: two repeats, no cox-64, and short runs for θ."`
	Datasets []string    `help:"Only the tables of these data sets." placeholder:"NAME"`
	Parts    []string    `help:"Any of tables, sweep, theta and mnist (default: all, or with --datasets the tables)." placeholder:"PART"`
	Repeats  *int        `help:"Chains for each row, 1 to 16 (default: 10)." placeholder:"N"`
	DataFrom string      `help:"A folder of NAME.csv files that replace the built-in rows." placeholder:"DIR" type:"existingdir"`
	JSON     bool        `help:"Print the report as JSON." xor:"format"`
	CSV      bool        `help:"Print the tables as CSV." xor:"format"`
	Out      string      `help:"Write the figures to this folder, as SVG." placeholder:"DIR"`
	Broker   brokerFlags `embed:"" group:"More machines"`
}

func (r *reproduceCommand) rowsPath(name string) string {
	return filepath.Join(r.DataFrom, name+".csv")
}

func (r *reproduceCommand) figurePath(name string) string { return outfile.Join(r.Out, name+".svg") }

// files lists what a reproduction reads and writes.
func (r *reproduceCommand) files(reproduction *paper.Reproduction) outfile.Plan {
	files := outfile.Plan{Folder: outfile.File{Flag: "--out", Path: r.Out}}
	if r.DataFrom != "" {
		for _, entry := range datasets.Catalogue {
			files.Inputs = append(files.Inputs, outfile.File{Flag: "--data-from", Path: r.rowsPath(entry.Name)})
		}
	}
	if r.Out != "" {
		for _, name := range reproduction.FigureNames() {
			files.Outputs = append(files.Outputs, outfile.File{Flag: "--out", Path: r.figurePath(name)})
		}
	}
	return files
}

func (r *reproduceCommand) rows(name string) (*datasets.Dataset, error) {
	data, err := readRows(name, r.rowsPath(name), table.Options{})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

func (r *reproduceCommand) Run(ctx context.Context, c console) error {
	manager, stop, err := r.Broker.manager(ctx, host.Config{})
	if err != nil {
		return err
	}
	defer stop()
	options := paper.Options{Quick: r.Quick, Datasets: r.Datasets, Parts: r.Parts, Repeats: r.Repeats, Version: buildStamp()}
	if r.DataFrom != "" {
		options.Rows = r.rows
	}
	reproduction, err := paper.New(options)
	if err != nil {
		return err
	}
	removeEmptyFolders, err := r.files(reproduction).Prepare()
	if err != nil {
		return err
	}
	defer removeEmptyFolders()

	if r.Broker.URL != "" {
		fmt.Fprintln(c.messages, "The chains run on workers, and wait while there are none. Start each with: gradlab worker --nats URL")
	}
	rank := func(ctx context.Context, draft *plan.Draft, started, ranked func(*analysis.Analysis)) error {
		return manager.Rank(ctx, draft, host.Options{}, started, ranked)
	}
	err = c.withProgress(func() error { return reproduction.Run(ctx, rank) }, func() (float64, string) {
		p, _ := reproduction.Progress()
		return p.Share, p.Running
	})
	if err != nil {
		return err
	}
	_, found := reproduction.Progress()
	if err := r.writeFigures(ctx, found.Figures); err != nil {
		return err
	}
	switch {
	case r.JSON:
		return found.WriteJSON(c.out)
	case r.CSV:
		return found.WriteCSV(c.out)
	}
	return found.WriteText(c.out)
}

func (r *reproduceCommand) writeFigures(ctx context.Context, figures []paper.Figure) error {
	if r.Out == "" {
		return nil
	}
	if err := restoreOutFolder(r.Out); err != nil {
		return err
	}
	for _, figure := range figures {
		draw := func(w io.Writer) error { return export.Write(w, figure.Figure, figure.Title, "svg") }
		if err := outfile.Write(ctx, r.figurePath(figure.Name), draw); err != nil {
			return err
		}
	}
	return nil
}
