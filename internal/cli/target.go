package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"

	"gradlab/internal/cli/outfile"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/target"
	"gradlab/internal/target/files"
)

type targetCommand struct {
	modelFlags
	Out string `required:"" help:"The folder for target.npz, target.json, model.stan and data.json." placeholder:"DIR"`
}

func (t *targetCommand) Run(ctx context.Context, c console) error {
	if t.Out == "" {
		return errors.New("--out: needs the name of a folder")
	}
	if err := t.Memory.apply(); err != nil {
		return err
	}
	spec, err := t.modelSpec()
	if err != nil {
		return err
	}
	if spec, err = target.Spec(spec); err != nil {
		return err
	}
	data, draft, err := t.draft(spec, spec.Samplers, c.messages)
	if err != nil {
		return err
	}
	names := files.NamesFor(draft.Problem.Family)
	removeEmptyFolders, err := t.files(names).Prepare()
	if err != nil {
		return err
	}
	defer removeEmptyFolders()
	p, err := c.buildPlan(ctx, race.Builder{Machine: race.Machine{Memory: t.Memory.bytes()}, Allow: t.checkDisk}, data, draft)
	if err != nil {
		return err
	}
	c.describeModel(p, data.Provisional)
	exported := target.Of(p)
	if err := restoreOutFolder(t.Out); err != nil {
		return err
	}
	for _, file := range files.List(exported, nil) {
		if err := outfile.Write(ctx, outfile.Join(t.Out, file.Name), file.Write); err != nil {
			return err
		}
	}
	if len(names) < len(files.Names) {
		fmt.Fprintln(c.messages, files.NoStan)
	}
	for _, name := range files.Names[len(names):] {
		if _, err := os.Stat(outfile.Join(t.Out, name)); err == nil {
			printRemarks(c.messages, outfile.Join(t.Out, name), []string{"was there before, and is not of this target."})
		}
	}
	_, err = fmt.Fprintf(c.out, "%s: n = %s, rank %s, id %s\nWrote %s in %s\n",
		data.Title(), num.Count(p.Model.N()), num.Count(p.Model.Rank()), exported.ID(), phrase.And(names), t.Out)
	return err
}

func (t *targetCommand) files(names []string) outfile.Plan {
	all := t.inputFiles()
	all.Folder = outfile.File{Flag: "--out", Path: t.Out}
	for _, name := range names {
		all.Outputs = append(all.Outputs, outfile.File{Flag: "--out", Path: outfile.Join(t.Out, name)})
	}
	return all
}

// checkDisk is given sketches too, so a target that cannot fit is mostly refused before its prior is decomposed.
func (t *targetCommand) checkDisk(p *plan.Plan) error {
	free, known := store.FreeBytes(t.Out)
	if !known {
		return nil
	}
	return files.CheckSize(p.Model, int(min(free, math.MaxInt)), "the disk of --out has")
}
