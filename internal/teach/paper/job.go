package paper

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"gradlab/internal/datasets"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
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
	// Rows returns the authors' rows for a data set, or nil to use the built-in ones.
	Rows func(name string) (*datasets.Dataset, error)
}

// Job is a reproduction under way.
type Job struct {
	manager *runs.Manager
	options Options
	steps   []step
	// figureNames are those of the figures that the steps will add.
	figureNames []string

	mu       sync.Mutex
	report   Report
	began    time.Time
	done     int
	current  *runs.Run
	finished bool
	failure  error
}

// step is one run. weight is a rough guess at its seconds, used only to estimate the time left.
type step struct {
	title  string
	spec   plan.Spec
	data   *datasets.Dataset
	weight float64
	// record is called with the job's lock held.
	record func(*runs.Run)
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
func New(manager *runs.Manager, o Options) (*Job, error) {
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

	j := &Job{manager: manager, options: o, began: time.Now(), report: Report{Repeats: repeats, Caveat: Caveat, Corrections: printed.Corrections}}
	for i, layOut := range []func() error{j.planTables, j.planSweep, j.planTheta, j.planClimb} {
		if slices.Contains(o.Parts, Parts[i]) {
			if err := layOut(); err != nil {
				return nil, err
			}
		}
	}
	return j, nil
}

// FigureNames lists the figures that the finished report will have.
func (j *Job) FigureNames() []string { return j.figureNames }

// Run does the work, one run at a time so that few draws are held at once.
func (j *Job) Run(ctx context.Context) (err error) {
	for _, s := range j.steps {
		if err = j.do(ctx, s); err != nil {
			break
		}
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.finished, j.failure = true, err
	return err
}

func (j *Job) do(ctx context.Context, s step) error {
	draft, err := plan.Check(s.spec, s.data)
	if err != nil {
		return err
	}
	run, err := j.manager.Start(ctx, draft, runs.Options{Depth: runs.RankingOnly, Unstored: true})
	if err != nil {
		return err
	}
	defer run.Discard()
	j.mu.Lock()
	j.current = run
	j.mu.Unlock()
	if _, err := run.Wait(ctx); err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	s.record(run)
	j.done, j.current = j.done+1, nil
	return nil
}

// Progress is how far a job has come.
type Progress struct {
	Share float64
	// Stage names the current run.
	Stage string
	// Left is an estimate, or 0 while there is none.
	Left     time.Duration
	Finished bool
	Failure  error
}

// Progress returns the job's progress, and its report so far.
func (j *Job) Progress() (Progress, Report) {
	j.mu.Lock()
	defer j.mu.Unlock()
	p, total := Progress{Finished: j.finished, Failure: j.failure}, 0.0
	for i, s := range j.steps {
		total += s.weight
		if i < j.done {
			p.Share += s.weight
		} else if i == j.done {
			p.Stage = s.title
			if j.current != nil {
				done, all := j.current.Record.Progress()
				p.Share += s.weight * float64(done) / float64(all)
			}
		}
	}
	p.Share /= max(total, 1e-9)
	if elapsed := time.Since(j.began); elapsed > 2*time.Second && p.Share > 0 {
		p.Left = time.Duration(float64(elapsed) * (1 - p.Share) / p.Share).Round(time.Second)
	}
	report := j.report
	report.Tables, report.Figures = slices.Clone(report.Tables), slices.Clone(report.Figures)
	for i := range report.Tables {
		report.Tables[i].Rows = slices.Clone(report.Tables[i].Rows)
	}
	return p, report
}
