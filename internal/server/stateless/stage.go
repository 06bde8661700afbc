package stateless

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/datasets"
	"gradlab/internal/form"
	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// SetupPage is a form that offers the visitor's data sets.
type SetupPage func(catalogue []datasets.Info, values url.Values, problem string) templ.Component

func (p *Pages) showSetup(w http.ResponseWriter, r *http.Request, page SetupPage, values url.Values, problem string) error {
	catalogue, err := p.host.Catalogue(r)
	if err != nil {
		return err
	}
	return reply.Page(w, r, http.StatusOK, page(catalogue, values, problem))
}

// frontPage is the stage, unless the address is a link to the form.
func (p *Pages) frontPage(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	if !query.Has(form.StageMarker) && !reply.Embeds(r) && form.IsLink(query) {
		return p.formPage(w, r)
	}
	return p.showSetup(w, r, templates.Stage, form.WithStageDefaults(query), "")
}

func (p *Pages) formPage(w http.ResponseWriter, r *http.Request) error {
	return p.showSetup(w, r, templates.Home, form.WithDefaults(r.URL.Query()), "")
}

// StageFigure draws a plot of a stage, which may be nil.
func (p *Pages) StageFigure(w http.ResponseWriter, r *http.Request, stage *live.Stage) error {
	board, release := stage.Board()
	if board == nil {
		return reply.Refuse(http.StatusNotFound, "this stage has no race; its figures last only while its page is open")
	}
	defer release()
	plot, err := ChosenPlot(r, append(slices.Clip(viz.StagePlots), viz.RankingPlot))
	if err != nil {
		return err
	}
	return p.SendPlot(w, r, board, plot)
}
