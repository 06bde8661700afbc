package paper

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/viz"
)

// rows returns a data set, and says how it stands to the paper's. It is nil for one that the user must supply.
func (j *Job) rows(name string) (data *datasets.Dataset, provenance string, err error) {
	if j.options.Rows != nil {
		if data, err = j.options.Rows(name); data != nil || err != nil {
			return data, "The rows that were supplied.", err
		}
	}
	if info, _ := datasets.Find(name); info.Needs != "" {
		return nil, "It needs your own copy of " + info.Needs + ".", nil
	}
	if data, err = datasets.Load(name); err == nil && data.Truth != nil {
		return data, "Another draw of the paper's model, so figures differ by more than chance.", nil
	}
	return data, "The paper's rows.", err
}

func entries(names ...string) (list []plan.SamplerSpec) {
	for _, name := range names {
		list = append(list, plan.SamplerSpec{Name: name})
	}
	return list
}

// guessSeconds is roughly the seconds of one chain with its analysis, on a core that does 10¹⁰ multiply-adds a second.
func guessSeconds(data *datasets.Dataset, sampler string) float64 {
	n := float64(len(data.Y))
	iteration := 1e-10*n*n + 2e-8*n
	switch {
	case model.FamilyNamed(data.Likelihood).Response == model.Measurements:
		iteration = 1e-6
	case data.Grid > 0:
		iteration = 2e-11*n*n + 2e-8*n
	}
	if sampler == "rmhmc" {
		iteration *= 12
	}
	return iteration*float64(data.BurnIn+plan.DefaultDraws) + 1e-4*n
}

// planFigure announces a figure, and returns the function that adds it once its run has ended.
func (j *Job) planFigure(plotName, name, title string, view url.Values) func(*analysis.Analysis) {
	j.figureNames = append(j.figureNames, name)
	return func(record *analysis.Analysis) {
		plot, _ := viz.Find(record.Plan, plotName)
		j.report.Figures = append(j.report.Figures, Figure{name, title, plot.Build(viz.NewBoard(record, nil), plot.ViewOf(record.Plan, view))})
	}
}

func (j *Job) planTables() error {
	for _, name := range printed.Datasets() {
		if j.options.Datasets != nil && !slices.Contains(j.options.Datasets, name) {
			continue
		}
		data, provenance, err := j.rows(name)
		if err != nil {
			return err
		}
		table := PrintedTable(name)
		switch {
		case data == nil:
			table.Skipped = provenance
		case name == "cox-64" && j.options.Quick && j.options.Datasets == nil:
			table.Skipped = "The quick setting leaves it out."
		default:
			table.Data = provenance
			j.planTable(len(j.report.Tables), table, data)
		}
		j.report.Tables = append(j.report.Tables, table)
	}
	return nil
}

func (j *Job) planTable(index int, table Table, data *datasets.Dataset) {
	var records []*analysis.Analysis
	addTrace := j.planFigure("trace", "trace-"+data.Name, "f(x) on "+data.Name, nil)
	addACF := j.planFigure("acf-time", "acf-"+data.Name, "Autocorrelation of f(x) by computing time on "+data.Name, nil)
	for row, theirs := range table.Rows {
		j.steps = append(j.steps, step{
			title: theirs.Sampler + " on " + data.Name, data: data, weight: float64(j.report.Repeats) * guessSeconds(data, theirs.Sampler),
			spec: plan.Spec{Dataset: data.Name, Samplers: entries(theirs.Sampler), Chains: &j.report.Repeats},
			record: func(run *runs.Run) {
				t := &j.report.Tables[index]
				t.Rows[row].judge(run.Analysis.Samplers[0].Figures())
				if records = append(records, run.Analysis); len(records) == len(t.Rows) {
					t.rank()
					addTrace(analysis.Join(records))
					addACF(analysis.Join(records))
					records = nil
				}
			},
		})
	}
}

func (j *Job) planSweep() error {
	const figureName = "sweep"
	j.figureNames = append(j.figureNames, figureName)
	var records []*analysis.Analysis
	for _, name := range slices.DeleteFunc(printed.Datasets(), func(name string) bool { return !strings.HasPrefix(name, "regression") }) {
		data, _, err := j.rows(name)
		if err != nil {
			return err
		}
		specs, err := plan.Spec{Dataset: name, Samplers: entries("mgrad", "agrad-u", "agrad-z"), Chains: &j.report.Repeats}.AtEachTarget()
		if err != nil {
			return err
		}
		for _, spec := range specs {
			j.steps = append(j.steps, step{
				title: "targets on " + name, spec: spec, data: data, weight: 2 * float64(j.report.Repeats) * guessSeconds(data, ""),
				record: func(run *runs.Run) {
					if records = append(records, run.Analysis); len(records) == 3*len(specs) {
						j.report.Sweep = analysis.Sweep(records, analysis.Measures[0])
						figure := viz.Sweep(plan.Sweeps[0], j.report.Sweep, analysis.Measures[0], nil)
						j.report.Figures, records = append(j.report.Figures, Figure{figureName, "ESS against acceptance, over the three regressions", figure}), nil
					}
				},
			})
		}
	}
	return nil
}

func learners() (names []string) {
	for _, row := range printed.ThetaRows {
		names = append(names, row.Sampler)
	}
	return names
}

func (j *Job) planTheta() error {
	burnIn, draws := 40000, paperThetaDraws
	if j.options.Quick {
		burnIn, draws = 600, 1000
	}
	data, _, err := j.rows("pima")
	addLengthscale := j.planFigure("lengthscale-boxes", "theta-lengthscale", "log ℓ² on pima", nil)
	addVariance := j.planFigure("variance-boxes", "theta-variance", "log σ²ₓ on pima", nil)
	addTrace := j.planFigure("trace", "theta-pima", "f(x) while learning θ on pima", nil)
	j.steps = append(j.steps, step{
		title: "learning θ on pima", data: data, weight: 0.016 * float64(burnIn+draws),
		spec: plan.Spec{Dataset: "pima", Samplers: entries(learners()...), BurnIn: &burnIn, Draws: &draws},
		record: func(run *runs.Run) {
			results := run.Analysis.Result().Samplers
			for i := range results {
				results[i].Mean, results[i].SD = nil, nil
			}
			j.report.Theta = newThetaTable(fmt.Sprintf("One chain each, with %s burn-in and %s draws.", analysis.Count(burnIn), analysis.Count(draws)), results)
			addLengthscale(run.Analysis)
			addVariance(run.Analysis)
			addTrace(run.Analysis)
		},
	})
	return err
}

func (j *Job) planClimb() error {
	name, seconds := "mnist", 150.0
	if j.options.Quick {
		name, seconds = "mnist-small", 2
	}
	addTrace := j.planFigure("trace", "theta-mnist", "f(x) while learning θ on "+name+", in equal time", url.Values{"layout": {"whole range"}})
	j.steps = append(j.steps, step{
		title: "learning θ on " + name, weight: 4 * seconds,
		// It is the climb that is measured, so δ and κ are tuned throughout.
		spec: plan.Spec{Dataset: name, Samplers: entries(learners()...), EqualSeconds: &seconds, BurnIn: new(1000), Draws: new(1)},
		record: func(run *runs.Run) {
			j.report.Climb = newClimb(run.Analysis)
			addTrace(run.Analysis)
		},
	})
	return nil
}
