package paper

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/plan"
	"gradlab/internal/teach/paper/printed"
)

// Parts names the experiments: the ten tables, the sweep of targets, θ on pima, and θ on the digits.
var Parts = []string{"tables", "sweep", "theta", "mnist"}

// Options choose what is reproduced.
type Options struct {
	// Quick takes two repeats, leaves out cox-64, and shortens the runs that learn θ.
	Quick bool
	// Datasets chooses tables, and then Parts defaults to the tables alone.
	Datasets, Parts []string
	Repeats         *int
	Rows            Rows
	// Version names this build, for Made.
	Version string
}

// Rows returns the authors' rows for a data set, or nil to use the built-in ones.
type Rows func(name string) (*datasets.Dataset, error)

func (o Options) scale() Scale {
	if o.Quick {
		return Quick
	}
	return Full
}

// Runner carries out a draft as far as its ranking, and then frees its draws. It calls started once the chains are
// set going, and ranked when they have finished, while the draws can still be read.
type Runner func(ctx context.Context, draft *plan.Draft, started, ranked func(*analysis.Analysis)) error

// Reproduction repeats some of the paper's experiments.
type Reproduction struct {
	options Options
	steps   []step
	// figureNames are those of the figures that the steps will add.
	figureNames []string

	mu       sync.Mutex
	report   Report
	done     int
	current  *analysis.Analysis
	finished bool
}

// step is one run towards a table. weight is a rough guess at its seconds, used only to estimate the time left.
type step struct {
	table, title string
	spec         plan.Spec
	data         *datasets.Dataset
	weight       float64
	// record is called with the reproduction's lock held.
	record func(*analysis.Analysis)
}

func checkNames(field string, given, known []string) error {
	for _, name := range given {
		if !slices.Contains(known, name) {
			return fmt.Errorf("%s: %.40q is not one of %s", field, name, strings.Join(known, ", "))
		}
	}
	return nil
}

// New checks the options, and lays out the work.
func New(o Options) (*Reproduction, error) {
	if err := cmp.Or(checkNames("datasets", o.Datasets, printed.Datasets()), checkNames("parts", o.Parts, Parts)); err != nil {
		return nil, err
	}
	repeats := 10
	if o.Repeats != nil {
		repeats = *o.Repeats
	} else if o.Quick {
		repeats = 2
	}
	if repeats < 1 || repeats > plan.MaxChains {
		return nil, fmt.Errorf("repeats: takes a whole number from 1 to %d, not %d", plan.MaxChains, repeats)
	}
	if o.Parts == nil {
		o.Parts = Parts
		if o.Datasets != nil {
			o.Parts = Parts[:1]
		}
	}

	r := &Reproduction{options: o, report: Report{Repeats: repeats, Made: map[string]Made{}, Caveat: Caveat, Corrections: printed.Corrections}}
	for i, layOut := range []func() error{r.planTables, r.planSweep, r.planTheta, r.planClimb} {
		if slices.Contains(o.Parts, Parts[i]) {
			if err := layOut(); err != nil {
				return nil, err
			}
		}
	}
	return r, nil
}

// FigureNames lists the figures that the finished report will have.
func (r *Reproduction) FigureNames() []string { return r.figureNames }

// Weight is a rough guess at the seconds that it takes.
func (r *Reproduction) Weight() (total float64) {
	for _, s := range r.steps {
		total += s.weight
	}
	return total
}

// Run does the work, one run at a time so that few draws are held at once.
func (r *Reproduction) Run(ctx context.Context, run Runner) (err error) {
	for _, s := range r.steps {
		if err = r.do(ctx, run, s); err != nil {
			break
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished = true
	return err
}

func (r *Reproduction) do(ctx context.Context, run Runner, s step) error {
	draft, err := plan.Check(s.spec, s.data)
	if err != nil {
		return err
	}
	started := func(a *analysis.Analysis) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.current = a
	}
	ranked := func(a *analysis.Analysis) {
		r.mu.Lock()
		defer r.mu.Unlock()
		s.record(a)
		r.done, r.current = r.done+1, nil
		if r.done == len(r.steps) || r.steps[r.done].table != s.table {
			r.report.Made[s.table] = Made{r.options.scale(), len(a.Samplers[0].Chains), time.Now().UTC().Truncate(time.Second), r.options.Version}
		}
	}
	return run(ctx, draft, started, ranked)
}

// Progress is how far a reproduction has come.
type Progress struct {
	Share float64
	// Running names the current run.
	Running  string
	Finished bool
}

// Progress returns the reproduction's progress, and its report so far.
func (r *Reproduction) Progress() (Progress, Report) {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := Progress{Finished: r.finished}
	for i, s := range r.steps {
		if i < r.done {
			p.Share += s.weight
		} else if i == r.done {
			p.Running = s.title
			if r.current != nil {
				done, all := r.current.Progress()
				p.Share += s.weight * float64(done) / float64(all)
			}
		}
	}
	p.Share /= max(r.Weight(), 1e-9)
	report := r.report
	report.Tables, report.Figures, report.Made = slices.Clone(report.Tables), slices.Clone(report.Figures), maps.Clone(report.Made)
	for i := range report.Tables {
		report.Tables[i].Rows = slices.Clone(report.Tables[i].Rows)
	}
	return p, report
}
