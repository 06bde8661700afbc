// Package stateless has the routes that need no store: the stage's page, the demos, the playground and /write. The server
// serves them among its own, and a browser's worker serves them Alone.
package stateless

import (
	"net/http"
	"slices"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/cache"
	"gradlab/internal/datasets"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

// Host is the machine that the routes are served on.
type Host interface {
	// Do does some work in the visitor's turn.
	Do(r *http.Request, work func(turn.Yield) error) error
	// Rank runs a small race as far as its ranking, and keeps nothing of it.
	Rank(r *http.Request, draft *plan.Draft, read func(*analysis.Analysis)) error
	// Catalogue lists the data sets that the visitor may run.
	Catalogue(r *http.Request) ([]datasets.Info, error)
	// SendFigure draws a figure in the route's {format}. bytes is the memory that building it takes.
	SendFigure(w http.ResponseWriter, r *http.Request, name, title string, bytes int, build func() (viz.Figure, error)) error
}

// Pages serves the routes.
type Pages struct {
	// Course is set before any request.
	Course   lessons.Course
	host     Host
	pictures *cache.Cache[*live.Picture]
	claims   *cache.Cache[*workedClaims]
	rivals   challenge.Rivals
}

// New returns the pages of a host.
func New(host Host) *Pages {
	const picturesBytes, claimsBytes = 8 << 20, 4 << 20
	return &Pages{host: host, pictures: cache.New[*live.Picture](picturesBytes), claims: cache.New[*workedClaims](claimsBytes), rivals: challenge.NewRivals()}
}

// Route is an address with its handler. A Costly one counts against a quota, where there is one.
type Route struct {
	Method, Pattern string
	Handle          reply.Handler
	Costly          bool
}

// Routes lists them all.
func (p *Pages) Routes() []Route {
	const get, post, cheap, costly = http.MethodGet, http.MethodPost, false, true
	return []Route{
		{get, "/", p.frontPage, cheap},
		{get, "/new", p.formPage, cheap},
		{get, "/samplers/{name}", p.samplerPage, cheap},
		{get, "/api/demos/{name}", reply.With(p.findDemo, p.demoPicture), costly},
		{get, "/api/demos/{name}/figures/{plot}.{format}", reply.With(p.findDemo, p.demoFigure), costly},
		{get, "/playground", playgroundPage, cheap},
		{get, "/api/playground", p.playgroundScene, costly},
		{get, "/api/playground/figures/{plot}.{format}", p.playgroundFigure, costly},
		{get, "/write", p.writePage, cheap},
		// Compiling runs nothing, and an editor asks at every pause in typing.
		{post, "/api/script/{kind}", reply.With(postedScript, compileScript), cheap},
		{get, "/api/write/swatches", scriptSwatches, cheap},
		{post, "/api/write/check", reply.With(postedScript, p.checkScript), costly},
		{get, "/api/write/figures/{plot}.{format}", p.driftFigure, costly},
		{post, "/api/homework/number", p.readNumber, cheap},
		{get, "/api/homework/curves/{dataset}", p.answerCurve, cheap},
		{post, "/api/homework/{lesson}/{exercise}/check", reply.With(p.findField, p.checkAnswer), costly},
	}
}

// ChosenFigure returns the place of the one that a route's {plot} and {format} ask for.
func ChosenFigure(r *http.Request, names ...string) (int, error) {
	index := slices.Index(names, chi.URLParam(r, "plot"))
	if index < 0 || !slices.Contains([]string{"svg", "pdf", "png"}, chi.URLParam(r, "format")) {
		return 0, reply.Refuse(http.StatusNotFound, "the figures here are "+strings.Join(names, ", ")+"; each as svg, pdf or png")
	}
	return index, nil
}

// ChosenPlot is ChosenFigure for the plots of a run.
func ChosenPlot(r *http.Request, plots []viz.Plot) (viz.Plot, error) {
	var names []string
	for _, p := range plots {
		names = append(names, p.Name)
	}
	index, err := ChosenFigure(r, names...)
	return plots[index], err
}

// SendPlot draws one of a run's, with the request's view.
func (p *Pages) SendPlot(w http.ResponseWriter, r *http.Request, board *viz.Board, plot viz.Plot) error {
	return p.host.SendFigure(w, r, board.Data.Name+"-"+plot.Name, plot.Title+" · "+board.Data.Title(), board.Bytes(), func() (viz.Figure, error) {
		return plot.Build(board, plot.ViewOf(board.Plan, r.URL.Query())), board.Damage()
	})
}
