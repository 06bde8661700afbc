package paper

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/viz"
)

// rows returns a data set, and says how it stands to the paper's. It is nil for one that the user must supply.
func (r *Reproduction) rows(name string) (data *datasets.Dataset, provenance string, err error) {
	if r.options.Rows != nil {
		if data, err = r.options.Rows(name); data != nil || err != nil {
			return data, "The rows that were supplied.", err
		}
	}
	if info, _ := datasets.Find(name); info.Needs != "" {
		return nil, needs(info), nil
	}
	if data, err = datasets.Load(name); err == nil && data.Truth != nil {
		return data, "Another draw of the paper's model, so figures differ by more than chance.", nil
	}
	return data, "The paper's rows.", err
}

func needs(info datasets.Info) string { return "It needs your own copy of " + info.Needs + "." }

// Lacking says, for each table whose rows are neither built in nor supplied, what it needs.
func Lacking(rows Rows) map[string]string {
	lacking := map[string]string{}
	for _, name := range printed.Datasets() {
		if info, _ := datasets.Find(name); info.Needs != "" {
			if data, err := rows(name); data == nil && err == nil { // an error is for the table's run to report
				lacking[name] = needs(info)
			}
		}
	}
	return lacking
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
	case data.Family().Response == model.Measurements:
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
func (r *Reproduction) planFigure(plotName, name, title string, view url.Values) func(*analysis.Analysis) {
	r.figureNames = append(r.figureNames, name)
	return func(record *analysis.Analysis) {
		plot, _ := viz.Find(record.Plan, plotName)
		r.report.Figures = append(r.report.Figures, Figure{name, title, plot.Build(viz.NewBoard(record, nil), plot.ViewOf(record.Plan, view))})
	}
}

func (r *Reproduction) planTables() error {
	for _, name := range printed.Datasets() {
		if r.options.Datasets != nil && !slices.Contains(r.options.Datasets, name) {
			continue
		}
		data, provenance, err := r.rows(name)
		if err != nil {
			return err
		}
		table := PrintedTable(name)
		switch {
		case data == nil:
			table.Skipped = provenance
		case r.options.Datasets == nil && !slices.Contains(r.options.scale().TableNames(), name):
			table.Skipped = "The quick scale leaves it out."
		default:
			table.Data = provenance
			r.planTable(len(r.report.Tables), table, data)
		}
		r.report.Tables = append(r.report.Tables, table)
	}
	return nil
}

func (r *Reproduction) planTable(index int, table Table, data *datasets.Dataset) {
	var records []*analysis.Analysis
	addTrace := r.planFigure("trace", "trace-"+data.Name, "f(x) on "+data.Name, nil)
	addACF := r.planFigure("acf-time", "acf-"+data.Name, "Autocorrelation of f(x) by computing time on "+data.Name, nil)
	for row, theirs := range table.Rows {
		r.steps = append(r.steps, step{
			table: table.Dataset, title: theirs.Sampler + " on " + data.Name, data: data, weight: float64(r.report.Repeats) * guessSeconds(data, theirs.Sampler),
			spec: plan.Spec{Dataset: data.Name, Samplers: entries(theirs.Sampler), Chains: &r.report.Repeats},
			record: func(run *analysis.Analysis) {
				t := &r.report.Tables[index]
				t.Rows[row].judge(run.Samplers[0].Standing().SamplerResult)
				if records = append(records, run); len(records) == len(t.Rows) {
					t.rank()
					addTrace(analysis.Join(records))
					addACF(analysis.Join(records))
					records = nil
				}
			},
		})
	}
}

func (r *Reproduction) planSweep() error {
	const figureName = "sweep"
	r.figureNames = append(r.figureNames, figureName)
	var records []*analysis.Analysis
	for _, name := range slices.DeleteFunc(printed.Datasets(), func(name string) bool { return !strings.HasPrefix(name, "regression") }) {
		data, _, err := r.rows(name)
		if err != nil {
			return err
		}
		specs, err := plan.Spec{Dataset: name, Samplers: entries("mgrad", "agrad-u", "agrad-z"), Chains: &r.report.Repeats}.AtEachTarget()
		if err != nil {
			return err
		}
		for _, spec := range specs {
			r.steps = append(r.steps, step{
				table: "sweep", title: "targets on " + name, spec: spec, data: data, weight: 2 * float64(r.report.Repeats) * guessSeconds(data, ""),
				record: func(run *analysis.Analysis) {
					if records = append(records, run); len(records) == 3*len(specs) {
						r.report.Sweep = analysis.Sweep(records, analysis.Measures[0])
						figure := viz.Sweep(plan.Sweeps[0], r.report.Sweep, analysis.Measures[0], nil)
						r.report.Figures, records = append(r.report.Figures, Figure{figureName, "ESS against acceptance, over the three regressions", figure}), nil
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

func (r *Reproduction) planTheta() error {
	burnIn, draws := 40000, paperThetaDraws
	if r.options.Quick {
		burnIn, draws = 600, 1000
	}
	data, _, err := r.rows("pima")
	addLengthscale := r.planFigure("lengthscale-boxes", "theta-lengthscale", "log ℓ² on pima", nil)
	addVariance := r.planFigure("variance-boxes", "theta-variance", "log σ²ₓ on pima", nil)
	addTrace := r.planFigure("trace", "theta-pima", "f(x) while learning θ on pima", nil)
	r.steps = append(r.steps, step{
		table: "theta", title: "learning θ on pima", data: data, weight: 0.016 * float64(burnIn+draws),
		spec: plan.Spec{Dataset: "pima", Samplers: entries(learners()...), BurnIn: &burnIn, Draws: &draws},
		record: func(run *analysis.Analysis) {
			results := run.Result().Samplers
			for i := range results {
				results[i].Mean, results[i].SD = nil, nil
			}
			r.report.Theta = newThetaTable(fmt.Sprintf("One chain each, with %s burn-in and %s draws.", num.Count(burnIn), num.Count(draws)), results)
			addLengthscale(run)
			addVariance(run)
			addTrace(run)
		},
	})
	return err
}

func (r *Reproduction) planClimb() error {
	name, seconds := "mnist", 150.0
	if r.options.Quick {
		name, seconds = "mnist-small", 2
	}
	addTrace := r.planFigure("trace", "theta-mnist", "f(x) while learning θ on "+name+", in equal time", url.Values{"layout": {"whole range"}})
	r.steps = append(r.steps, step{
		table: "mnist", title: "learning θ on " + name, weight: 4 * seconds,
		// It is the climb that is measured, so δ and κ are tuned throughout.
		spec: plan.Spec{Dataset: name, Samplers: entries(learners()...), EqualSeconds: &seconds, BurnIn: new(1000), Draws: new(1)},
		record: func(run *analysis.Analysis) {
			r.report.Climb = newClimb(run)
			addTrace(run)
		},
	})
	return nil
}
