package server

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/reproducer"
	"gradlab/internal/server/stateless"
	"gradlab/internal/teach/paper"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) routePaper(r router) {
	if templates.OnSite {
		r.Get("/paper", fixedPage(templates.PrintedPaper()))
		r.Get("/get", fixedPage(templates.Get()))
		return
	}
	costly := r.With(s.costly)
	forms := costly.With(parseForm)
	r.Get("/paper", reply.With(s.paperView, paperPage))
	forms.With(teacherOnly).Post("/paper", s.controlPaper)
	r.Get("/api/paper/tables.{format}", reply.With(s.paperView, paperTables))
	costly.Get("/api/paper/figures/{plot}.{format}", reply.With(s.paperView, s.paperFigure))
}

// startReproducer makes the server's one queue of the paper's tables.
func (s *Server) startReproducer() {
	s.paper = reproducer.New(reproducer.Config{
		Settings: s.store, Version: s.config.Version,
		Rows: func(name string) (*datasets.Dataset, error) { return s.library.Rows(account.User{}, name) },
		Run: func(ctx context.Context, draft *plan.Draft, started, ranked func(*analysis.Analysis)) error {
			return s.runs.Rank(ctx, draft, host.Options{}, started, ranked)
		},
	})
	s.background.Go(func() { s.paper.Serve(s.closing) })
}

// paperView is at the scale that the query names, or else at the foremost.
func (s *Server) paperView(r *http.Request) (templates.PaperView, error) {
	view := templates.PaperView{Status: s.paper.Status(), Role: roleOf(visitorOf(r)), Lacking: s.paper.Lacking()}
	view.Scale = view.Foremost()
	var err error
	if given := r.URL.Query().Get("scale"); given != "" {
		view.Scale, err = paper.ParseScale(given)
	}
	return view, badRequest(err)
}

func paperPage(w http.ResponseWriter, r *http.Request, view templates.PaperView) error {
	return reply.Page(w, r, http.StatusOK, templates.Paper(view, r.URL.Query()))
}

func (s *Server) watchPaper(w http.ResponseWriter, r *http.Request) error {
	view, err := s.paperView(r)
	if err != nil {
		return err
	}
	return s.stream(w, r, live.Paper(view, s.paper.Version, s.paper.Status).Serve)
}

// controlPaper stops the queue, or adds some tables at the scale that "setting" names: by default, all that can be run.
func (s *Server) controlPaper(w http.ResponseWriter, r *http.Request) error {
	setting, tables := r.PostForm.Get("setting"), r.PostForm["table"]
	if setting == "stop" {
		s.paper.Stop()
		if shown, err := paper.ParseScale(r.PostForm.Get("scale")); err == nil {
			return reply.Redirect(w, r, "/paper?scale="+string(shown))
		}
		return reply.Redirect(w, r, "/paper")
	}
	scale, err := paper.ParseScale(setting)
	if err != nil {
		return badRequest(err)
	}
	if tables == nil {
		tables = templates.PaperView{Lacking: s.paper.Lacking()}.Runnable(scale)
	}
	if err := s.paper.Add(scale, tables...); err != nil {
		return badRequest(err)
	}
	query, place := url.Values{"scale": {string(scale)}}, ""
	if len(tables) == 1 {
		place = "#table-" + tables[0]
		if figures := templates.PaperDataset(); slices.Contains(figures.Options, tables[0]) {
			query.Set(figures.Name, tables[0])
		}
	}
	return reply.Redirect(w, r, "/paper?"+query.Encode()+place)
}

// paperTables sends the kept tables of one scale: those that the query names, or else all.
func paperTables(w http.ResponseWriter, r *http.Request, view templates.PaperView) error {
	at := slices.IndexFunc(paper.Formats, func(f paper.Format) bool { return f.Extension == chi.URLParam(r, "format") })
	if at < 0 {
		return reply.Refuse(http.StatusNotFound, "the paper's tables come as csv, json or txt")
	}
	named := r.URL.Query()["table"]
	if err := paper.CheckTables(named); err != nil {
		return badRequest(err)
	}
	for _, name := range named {
		if !view.Tables[paper.Key{Scale: view.Scale, Table: name}].Kept {
			return reply.Refuse(http.StatusNotFound, fmt.Sprintf("the table of %s is not kept at the %s scale", name, view.Scale))
		}
	}
	report, format, title := view.Kept(view.Scale, named...), paper.Formats[at], "tables"
	if len(report.Made) == 0 {
		return reply.Refuse(http.StatusNotFound, fmt.Sprintf("no table is kept at the %s scale", view.Scale))
	}
	if len(named) == 1 {
		title = named[0]
	}
	out := &fileWriter{ResponseWriter: w, file: file{name: fmt.Sprintf("paper-%s-%s.%s", title, view.Scale, format.Extension), mediaType: format.MediaType}}
	return out.finish(format.Write(report, out))
}

func (s *Server) paperFigure(w http.ResponseWriter, r *http.Request, view templates.PaperView) error {
	var names []string
	for _, card := range templates.PaperCards {
		names = append(names, card.Name)
	}
	index, err := stateless.ChosenFigure(r, names...)
	if err != nil {
		return err
	}
	figure := view.Figure(templates.PaperCards[index], r.URL.Query())
	return s.sendFigure(w, r, fmt.Sprintf("paper-%s-%s", figure.Name, view.Scale), figure.Title, 0, func() (viz.Figure, error) {
		return figure.Figure, nil
	})
}
