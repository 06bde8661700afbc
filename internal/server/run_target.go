package server

import (
	"io"
	"net/http"

	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/target"
	"gradlab/internal/target/files"
	"gradlab/internal/turn"
)

func (s *Server) runTarget(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	t := target.Of(run.Record.Plan)
	if err := t.Check(); err != nil {
		return reply.Refuse(http.StatusConflict, err.Error())
	}
	return s.sendTarget(w, r, t, 0)
}

// specTarget sends the target of a spec, and starts no run.
func (s *Server) specTarget(w http.ResponseWriter, r *http.Request) error {
	spec, err := readSpec(r)
	if err != nil {
		return badRequest(err)
	}
	return s.sendTargetOf(w, r, spec)
}

// formTarget sends the target of the form's fields.
func (s *Server) formTarget(w http.ResponseWriter, r *http.Request) error {
	spec, err := form.Spec(r.URL.Query())
	if err != nil {
		return badRequest(err)
	}
	return s.sendTargetOf(w, r, spec)
}

func (s *Server) sendTargetOf(w http.ResponseWriter, r *http.Request, spec plan.Spec) error {
	spec, err := target.Spec(spec)
	if err != nil {
		return badRequest(err)
	}
	draft, err := s.check(r.Context(), userOf(r), spec)
	if err != nil {
		return badRequest(err)
	}
	p, err := s.runs.PrepareFor(r.Context(), userOf(r), draft)
	if err != nil {
		return badRequest(err)
	}
	return s.sendTarget(w, r, target.Of(p), p.Model.Prior.Bytes())
}

// sendTarget counts held bytes beside those that writing takes: a prior's, if no run accounts for it.
func (s *Server) sendTarget(w http.ResponseWriter, r *http.Request, t *target.Target, held int) error {
	const mostInBrowser = 150_000_000 // there a download is held whole, where a server streams it
	if err := files.CheckSize(t.Model, mostInBrowser, "a browser takes"); err != nil && phrase.InBrowser {
		return reply.Refuse(http.StatusBadRequest, err.Error()+"; the installed program writes them with gradlab target")
	}
	return s.sendComputed(w, r, file{t.Data.Name + "-target.zip", "application/zip", held + files.MemoryBytes(t.Model), func(w io.Writer, yield turn.Yield) error {
		return files.WriteZip(w, t, yield)
	}})
}
