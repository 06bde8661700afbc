package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/report"
	"gradlab/internal/store"
)

type runCommand struct {
	modelFlags
	Samplers []string `help:"Any of ${samplers}, or a script of your own as FILE.py (default: ${default_samplers}; on your own table, ${own_samplers}). With --outside it may be none." placeholder:"NAME"`
	Outside  []string `help:"Another program's draws, to race beside them: a folder of CmdStan's output, a JSON file that lists draws and their costs, or a file of draws. Repeatable." placeholder:"ENTRY" sep:"none"`

	Target *float64 `help:"The acceptance rate that δ is tuned to, as 0.55 or 55%." placeholder:"A" type:"share"`
	Delta  *float64 `help:"A fixed δ, in place of tuning." placeholder:"D"`
	Points *string  `help:"The shrinkage curve of the sampler curve: a proposal variance v at each of some prior eigenvalues γ." placeholder:"γ:v,…"`
	Chains *int     `help:"Chains for each sampler, 1 to 16 (default: 1)." placeholder:"N"`
	BurnIn *int     `help:"Iterations before the draws (default: the sampler's own, or the data set's)." placeholder:"N"`
	Draws  *int     `help:"Draws that each chain keeps (default: 5000; on your own table, more until it is reliable)." placeholder:"N"`
	Seed   *int64   `help:"The seed (default: 1)." placeholder:"N"`

	Start string `help:"Where chains begin: default, or prior to scatter them." placeholder:"WHERE"`

	UntilESS     *float64 `name:"until-ess" help:"Go on until each sampler is reliable, and its chains' minimum ESS add up to this." placeholder:"N"`
	MaxSeconds   *float64 `help:"Go on until each sampler is reliable, but give a chain at most this much computing time." placeholder:"S"`
	MaxDraws     *int     `help:"Go on until each sampler is reliable, but to at most this many draws a chain." placeholder:"N"`
	EqualSeconds *float64 `help:"Give each chain this much computing time, in place of equal iterations." placeholder:"S"`

	JSON    bool    `group:"Output" help:"Print the result as JSON."`
	Per     string  `group:"Output" help:"What the printed ranking scores by: ${enum}. With gradients, so does --json." enum:"${costs}" default:"seconds" placeholder:"COST"`
	Outputs outputs `embed:"" group:"Output"`
}

// helpLists fills the help texts from the lists themselves.
func helpLists() map[string]string {
	return map[string]string{
		"datasets":    joinNames(datasets.Catalogue, func(e datasets.Info) string { return e.Name }),
		"samplers":    joinNames(sampler.All, func(d sampler.Definition) string { return d.Name }),
		"likelihoods": strings.Join(model.FamilyNames(), ", "),
		"costs":       strings.ReplaceAll(joinNames(judge.Costs, func(c judge.Cost) string { return c.Name }), " ", ""),
		"kernels":     strings.Join(model.KernelNames(), ", "),

		"default_samplers": strings.Join(plan.DefaultSamplers(false), ", "),
		"own_samplers":     strings.Join(plan.DefaultSamplers(true), ", "),
	}
}

func joinNames[T any](list []T, name func(T) string) string {
	names := make([]string, len(list))
	for i, item := range list {
		names[i] = name(item)
	}
	return strings.Join(names, ", ")
}

func (r *runCommand) Run(ctx context.Context, c console) error {
	if err := r.Memory.apply(); err != nil {
		return err
	}
	spec, err := r.spec()
	if err != nil {
		return err
	}
	entries, err := readOutside(r.Outside, c.messages)
	if err != nil {
		return err
	}
	if err := entries.addTo(&spec); err != nil {
		return err
	}
	suiting := spec.Samplers
	if entries != nil && r.Samplers != nil {
		// Their draws are of the model that gradlab target chose without --samplers. One that learns θ would have a plainer one.
		suiting = slices.DeleteFunc(slices.Clone(suiting), func(s plan.SamplerSpec) bool { return !s.IsOutside() })
	}
	data, draft, err := r.draft(spec, suiting, c.messages)
	if err != nil {
		return err
	}
	if err := entries.each(func(e *outsideEntry) error { return e.CheckDraft(draft) }); err != nil {
		return err
	}
	newRows, err := r.Outputs.newRows(data, c.messages)
	if err != nil {
		return err
	}
	removeEmptyFolders, err := r.files(draft.Spec.Samplers, entries).Prepare()
	if err != nil {
		return err
	}
	defer removeEmptyFolders()
	builder := race.Builder{Machine: race.Machine{Memory: r.Memory.bytes()}}
	p, err := c.buildPlan(ctx, builder, data, draft)
	if err != nil {
		return err
	}
	if err := newRows.readFor(p); err != nil {
		return err
	}
	c.describeModel(p, data.Provisional)
	if most := p.Spec.MaxDraws; most != nil {
		fmt.Fprintf(c.messages, "Each sampler goes on until it is reliable, up to %s draws a chain.\n", num.Count(*most))
	}
	run := race.New(p, draws.NewBudget(race.DrawMemory, "").Temporary(), race.Options{Machine: builder.Machine})
	defer run.Analysis.Close()
	if err := entries.enter(run, p); err != nil {
		return err
	}
	if err := c.runRace(ctx, run); err != nil {
		return err
	}
	result := run.Analysis.Result()
	if err := r.Outputs.write(ctx, run.Analysis, newRows, c.messages); err != nil {
		return err
	}
	if r.JSON {
		if r.Per == judge.Gradients.Name { // scripts rely on JSON by seconds under the older counts
			result = run.Analysis.ResultBy(judge.Gradients)
		}
		printCautions(c.messages, run.Analysis.Cautions())
		err = report.WriteJSON(c.out, result, result)
	} else {
		err = c.printResult(data.Title(), result, run.Analysis.Judge(judge.CostNamed(r.Per)), run.Analysis.Cautions())
	}
	if err == nil && r.Outputs.Report != "" {
		err = r.writeReport(ctx, run) // last, since it may wait for a reference run
	}
	if err == nil {
		err = expectFailureOf(run.Analysis, result)
	}
	return errors.Join(failuresOf(result), err)
}

func (c console) runRace(ctx context.Context, r *race.Race) error {
	err := c.withProgress(func() error { return r.Run(ctx) }, func() (float64, string) {
		if done, total := r.Analysis.Progress(); done < total {
			return float64(done) / float64(total), "sampling"
		}
		if share, running := r.ReferenceProgress(); running {
			return share, "the reference run"
		}
		return 1, "diagnostics"
	})
	return store.Explain(err) // a long run's draws go to disk, which may be full
}
