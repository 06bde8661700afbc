package server

import (
	"io"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/script/exactness"
	"gradlab/internal/script/packed"
	"gradlab/internal/script/syntax"
	"gradlab/internal/teach/tasks"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) routeWrite(r router) {
	r.Get("/write", s.writePage)
	r.Post("/api/script/{kind}", with(postedScript, compileScript))
	r.Get("/api/write/swatches", scriptSwatches)
	r.With(s.costly).Post("/api/write/check", with(postedScript, s.checkScript))
	r.With(s.costly).Get("/api/write/figures/{plot}.{format}", s.driftFigure)
}

func (s *Server) writePage(w http.ResponseWriter, r *http.Request) error {
	var problem error
	query := r.URL.Query()
	if query.Has("source") {
		var source string
		source, problem = packed.Text(query.Get("source"))
		query.Set("source", source)
	}
	if problem != nil {
		query = url.Values{}
	}
	return s.showSetup(w, r, templates.Write, query, problem)
}

// postedScript reads one byte more than a script may have, so that a longer one is refused at the line where it passes that.
func postedScript(r *http.Request) (string, error) {
	source, err := io.ReadAll(io.LimitReader(r.Body, syntax.MaxLength+1))
	return string(source), badRequest(err)
}

// compileScript is not counted as costly: it runs nothing, and an editor asks at every pause in typing.
func compileScript(w http.ResponseWriter, r *http.Request, source string) error {
	compile, found := live.Compilers[chi.URLParam(r, "kind")]
	if !found {
		return refuse(http.StatusNotFound, "a script is a sampler, a likelihood or a target")
	}
	return writeJSON(w, http.StatusOK, compile(source))
}

func scriptSwatches(w http.ResponseWriter, r *http.Request) error {
	return writeJSON(w, http.StatusOK, templates.ScriptSwatches(r.URL.Query()["sampler"]))
}

func (s *Server) checkScript(w http.ResponseWriter, r *http.Request, source string) error {
	name := r.URL.Query().Get("task")
	task, found := tasks.Find(name)
	if !found && name != "" {
		return refuse(http.StatusNotFound, "there is no task of this name")
	}
	var verdict live.Verdict
	err := s.runs.Do(r.Context(), userOf(r), smallWork, func(job *host.Job) (err error) {
		verdict, err = live.Check(task, source, job.Yield)
		return err
	})
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, verdict)
}

func (s *Server) driftFigure(w http.ResponseWriter, r *http.Request) error {
	if _, err := chosenFigure(r, "drift"); err != nil {
		return err
	}
	source, err := packed.Text(r.URL.Query().Get("source"))
	if err != nil {
		return badRequest(err)
	}
	var result exactness.Result
	err = s.runs.Do(r.Context(), userOf(r), smallWork, func(job *host.Job) (err error) {
		result, err = exactness.OfScript(source, job.Yield)
		return err
	})
	if err != nil {
		return badRequest(err)
	}
	return s.sendFigure(w, r, "drift", viz.DriftTitle, 0, func() (viz.Figure, error) { return viz.Drift(result), nil })
}
