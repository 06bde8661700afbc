package live

import (
	"cmp"
	"context"
	"maps"
	"net/url"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// sweepExamples are what each sweep's form starts from.
var sweepExamples = map[string]url.Values{
	"target":      {"dataset": {"regression-1"}, "sampler": {"mgrad", "agrad-u", "agrad-z"}},
	"noise":       {"dataset": {"regression-1"}, "sampler": {"mgrad", "pcnl", "ellipt"}},
	"lengthscale": {"dataset": {"motorcycle"}, "sampler": {"mgrad", "pcnl", "ellipt"}},
	"grid":        {"dataset": {"cox-32"}, "sampler": {"mgrad", "pcn", "rwm"}},
	"p":           {"dataset": {"motorcycle"}, "sampler": {"precond"}},
}

// sweepChoices are the form's fields, besides what to sweep over.
var sweepChoices = []string{"dataset", "sampler", "chains", "seed", "burn_in", "draws"}

// SweepChoices returns what the user has chosen, and not an example: in a query, or else for the runs that it names.
func SweepChoices(query url.Values, list RunList) url.Values {
	chosen := form.ScriptFields(query)
	if list != nil && !query.Has("sampler") {
		chosen = form.ScriptFields(form.Values(list[0].Analysis().Given))
	}
	for _, name := range sweepChoices {
		if query.Has(name) {
			chosen[name] = query[name]
		} else if list != nil {
			chosen[name] = form.Values(list[0].Analysis().Given)[name]
		}
		if list != nil && chosen[name] == nil {
			chosen.Set(name, "") // it was left to its default
		}
	}
	return chosen
}

// SweepForm fills in the form of the sweep that a query names, with or without its runs. If the query's sweep is
// unknown, it returns that mistake beside a form that can be shown.
func SweepForm(query url.Values, list RunList) (url.Values, error) {
	over, unknown := plan.SweepNamed(query.Get("over"))
	if len(list) > 1 || unknown != nil {
		over = analysis.SweptIn(list.Analyses())
	}
	values := url.Values{"chains": {"3"}}
	maps.Copy(values, sweepExamples[over.Name])
	maps.Copy(values, query)
	maps.Copy(values, SweepChoices(query, list))
	moves := func(key string) bool { return over.Moves(form.SamplerName(key)) }
	if !over.OfModel && !slices.ContainsFunc(values["sampler"], moves) { // those chosen for another sweep have no such setting
		values["sampler"] = slices.Concat(values["sampler"], sweepExamples[over.Name]["sampler"])
	}
	values.Set("over", over.Name)
	return values, unknown
}

// SweepDrafts returns the runs that a sweep's form asks for.
func SweepDrafts(ctx context.Context, runner Runner, values url.Values) ([]*plan.Draft, error) {
	over, unknown := plan.SweepNamed(values.Get("over"))
	spec, err := form.Spec(values)
	if err = cmp.Or(unknown, err, form.RefuseOutside(spec, "a sweep")); err != nil {
		return nil, err
	}
	base, err := runner.Check(ctx, ofKnownLength(spec))
	if err != nil {
		return nil, form.Explain(err, spec)
	}
	return over.Drafts(base)
}

// Sweep is the live part of a sweep's page: the figure "sweep", the table of its points, and one status for all its runs.
type Sweep RunList

// Serve follows one page for as long as it is open.
func (s Sweep) Serve(ctx context.Context, conn *Conn) error {
	return conn.streamChanges(ctx, RunList(s).version, func(view url.Values) (*frame, error) {
		content, status := s.build(view)
		return content.frame(ctx, status)
	})
}

// Figure is the plot as a view has it.
func (s Sweep) Figure(view url.Values) viz.Figure {
	content, _ := s.build(view)
	return content.Figures["sweep"]
}

func (s Sweep) build(view url.Values) (Content, runStatus) {
	list := RunList(s)
	status, name, analyses := list.status(), viz.MeasureControl().Value(view), list.Analyses()
	measure := analysis.Measures[slices.IndexFunc(analysis.Measures, func(m analysis.Measure) bool { return m.Name == name })]
	over, curves := analysis.SweptIn(analyses), analysis.Sweep(analyses, measure)
	var verdict *analysis.SweepVerdict
	if status.Finished {
		verdict = new(analysis.JudgeSweep(analyses))
		status.MoreDraws = verdict.MoreDraws
	}
	link := func(run int) string { return templates.Link("/runs/" + list[run].ID()) }
	return Content{
		Slots:   Slots{"points": templates.SweepTable(list.Views(), over, curves, measure, verdict)},
		Figures: map[string]viz.Figure{"sweep": viz.Sweep(over, curves, measure, link)},
	}, status
}
