package stateless

import (
	"io"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/live"
	"gradlab/internal/script/exactness"
	"gradlab/internal/script/packed"
	"gradlab/internal/script/syntax"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/tasks"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (p *Pages) writePage(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	if query.Has("source") {
		source, err := packed.Text(query.Get("source"))
		if err != nil {
			return p.showSetup(w, r, templates.Write, url.Values{}, templates.Sentence(err.Error()))
		}
		query.Set("source", source)
	}
	return p.showSetup(w, r, templates.Write, query, "")
}

// postedScript reads one byte more than a script may have, so that a longer one is refused at the line where it passes that.
func postedScript(r *http.Request) (string, error) {
	source, err := io.ReadAll(io.LimitReader(r.Body, syntax.MaxLength+1))
	return string(source), badRequest(err)
}

func compileScript(w http.ResponseWriter, r *http.Request, source string) error {
	compile, found := live.Compilers[chi.URLParam(r, "kind")]
	if !found {
		return reply.Refuse(http.StatusNotFound, "a script is a sampler, a likelihood or a target")
	}
	return reply.JSON(w, http.StatusOK, compile(source))
}

func scriptSwatches(w http.ResponseWriter, r *http.Request) error {
	return reply.JSON(w, http.StatusOK, templates.ScriptSwatches(r.URL.Query()["sampler"]))
}

func (p *Pages) checkScript(w http.ResponseWriter, r *http.Request, source string) error {
	name := r.URL.Query().Get("task")
	task, found := tasks.Find(name)
	if !found && name != "" {
		return reply.Refuse(http.StatusNotFound, "there is no task of this name")
	}
	var verdict live.Verdict
	err := p.host.Do(r, func(yield turn.Yield) (err error) {
		verdict, err = live.Check(task, source, yield)
		return err
	})
	if err != nil {
		return err
	}
	return reply.JSON(w, http.StatusOK, verdict)
}

func (p *Pages) driftFigure(w http.ResponseWriter, r *http.Request) error {
	if _, err := ChosenFigure(r, "drift"); err != nil {
		return err
	}
	source, err := packed.Text(r.URL.Query().Get("source"))
	if err != nil {
		return badRequest(err)
	}
	var result exactness.Result
	err = p.host.Do(r, func(yield turn.Yield) (err error) {
		result, err = exactness.OfScript(source, yield)
		if live.ScriptErrorIn(err) != nil {
			return badRequest(err)
		}
		return err
	})
	if err != nil {
		return err
	}
	return p.host.SendFigure(w, r, "drift", viz.DriftTitle, 0, func() (viz.Figure, error) { return viz.Drift(result), nil })
}

// badRequest blames an error, unless it is nil, on the input.
func badRequest(err error) error {
	if err == nil {
		return nil
	}
	return reply.Refuse(http.StatusBadRequest, err.Error())
}
