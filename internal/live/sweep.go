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

// SweepForm fills in the form of the sweep that a query names, with or without its runs. If the query's sweep is
// unknown, it returns that mistake beside a form that can be shown.
func SweepForm(query url.Values, list RunList) (url.Values, error) {
	over, unknown := plan.SweepNamed(query.Get("over"))
	if len(list) > 1 || unknown != nil {
		over = analysis.SweptIn(list.Analyses())
	}
	values := url.Values{"chains": {"3"}}
	maps.Copy(values, sweepExamples[over.Name])
	if list != nil { // the list of runs names a sweep by those alone
		first := form.Values(list[0].Analysis().Given)
		values["dataset"], values["sampler"] = first["dataset"], first["sampler"]
	}
	maps.Copy(values, query)
	values.Set("over", over.Name)
	return values, unknown
}

// SweepDrafts returns the runs that a sweep's form asks for.
func SweepDrafts(ctx context.Context, runner Runner, values url.Values) ([]*plan.Draft, error) {
	over, unknown := plan.SweepNamed(values.Get("over"))
	spec, err := form.Spec(values)
	if err = cmp.Or(unknown, err); err != nil {
		return nil, err
	}
	base, err := runner.Check(ctx, spec)
	if err != nil {
		return nil, err
	}
	return over.Drafts(base)
}

// Sweep has the figure "sweep", and the table of its points.
func Sweep(list RunList) Panel {
	return Panel{list.version, func(view url.Values) Content {
		finished, name, analyses := list.Finished(), viz.MeasureControl().Value(view), list.Analyses()
		measure := analysis.Measures[slices.IndexFunc(analysis.Measures, func(m analysis.Measure) bool { return m.Name == name })]
		over, curves := analysis.SweptIn(analyses), analysis.Sweep(analyses, measure)
		link := func(run int) string { return templates.Link("/runs/" + list[run].ID()) }
		return Content{
			Slots{"points": templates.SweepTable(list.Views(), over, curves, measure)},
			map[string]viz.Figure{"sweep": viz.Sweep(over, curves, measure, link)}, finished,
		}
	}}
}
