package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"gradlab/internal/cli/outfile"
	"gradlab/internal/datasets"
	"gradlab/internal/fit"
	"gradlab/internal/plan"
	"gradlab/internal/race"
)

// modelFlags say which posterior is meant.
type modelFlags struct {
	Dataset string `help:"A built-in data set: ${datasets}." placeholder:"NAME"`
	Data    string `help:"Your own table, or with --dataset, rows for that data set's settings." placeholder:"FILE"`
	Spec    string `help:"A run's spec as JSON, or - for standard input. Other flags override it." placeholder:"FILE"`

	Kernel       string             `group:"Model" help:"One of ${kernels}, or a sum such as se+linear." placeholder:"NAME"`
	Lengthscale  *float64           `group:"Model" help:"The lengthscale of the kernel's first term." placeholder:"L"`
	Lengthscales *string            `group:"Model" help:"A lengthscale for each input, or the word each to have them fitted or learnt." placeholder:"A,B,…"`
	Variance     *float64           `group:"Model" help:"The variance of the kernel's first term." placeholder:"V"`
	Period       *float64           `group:"Model" help:"After how much of its input a periodic term repeats; for dates, in days (default: fitted)." placeholder:"P"`
	Along        string             `group:"Model" help:"A periodic term's input (default: the date or time)." placeholder:"COLUMN"`
	Parameters   parameterFlags     `embed:""`
	Parameter    map[string]float64 `group:"Model" help:"Fix a parameter of your own likelihood, as in sigma=0.5 (default: fitted)." placeholder:"NAME=V" mapsep:","`
	PriorMean    *float64           `group:"Model" help:"The prior's mean." placeholder:"M"`

	Memory memoryFlag `embed:""`

	Own     ownData `embed:"" group:"Your own data"`
	Reading reading `embed:"" group:"Reading a file"`
}

func newModelFlags() modelFlags { return modelFlags{Parameters: newParameterFlags()} }

// inputFiles lists what these flags read.
func (r *modelFlags) inputFiles() outfile.Plan {
	files := outfile.Plan{Inputs: []outfile.File{{Flag: "--data", Path: r.Data}, {Flag: "--covariance", Path: r.Own.Covariance}}}
	if r.Spec == "-" {
		files.ReadsStdin = "--spec"
	} else {
		files.Inputs = append(files.Inputs, outfile.File{Flag: "--spec", Path: r.Spec})
	}
	if isScript(r.Own.Likelihood) {
		files.Inputs = append(files.Inputs, outfile.File{Flag: "--likelihood", Path: r.Own.Likelihood})
	}
	return files
}

// draft reads the rows, and checks a spec on them. A model that is still to be fitted is only guessed, so it is quick.
// It is chosen to suit the given samplers, which need not be the spec's.
func (r *modelFlags) draft(spec plan.Spec, suiting []plan.SamplerSpec, messages io.Writer) (*datasets.Dataset, *plan.Draft, error) {
	asked := spec
	asked.Samplers = suiting
	data, err := r.rows(asked, messages)
	if err != nil {
		return nil, nil, err
	}
	spec.Dataset = data.Name
	if data, err = fit.Guess(asked, data); err != nil {
		return nil, nil, err
	}
	draft, err := plan.Check(spec, data)
	return data, draft, err
}

// buildPlan does the slow part: it fits a model that was only guessed, and decomposes its prior.
func (c console) buildPlan(ctx context.Context, builder race.Builder, data *datasets.Dataset, draft *plan.Draft) (*plan.Plan, error) {
	_, err := builder.Sketch(draft, 1)
	if err != nil {
		return nil, err
	}
	if data.Provisional { // only now that nothing quick can be wrong
		choose := func(guess *datasets.Dataset, _ *plan.Draft) (*datasets.Dataset, error) {
			return c.chooseModel(ctx, guess)
		}
		rows := draft.Data
		if draft.Problem.Family.IsScript() { // its scale is probed before cells are merged, as on a server, so both give the same draws
			rows = data
		}
		if draft, err = fit.Check(draft.Given, rows, choose); err != nil {
			return nil, err
		}
	}
	return builder.Plan(ctx, draft)
}

// describeModel puts a model in words, unless it is a built-in data set's, which the manual has.
func (c console) describeModel(p *plan.Plan, fitted bool) {
	if fitted || datasets.IsOwn(p.Data.Name) || p.DescribeExposure() != "" {
		fmt.Fprintln(c.messages, strings.TrimSpace(p.Describe()+" "+p.DescribeLearning()))
	}
}
