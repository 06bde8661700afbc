package server

import (
	"io"
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/live"
	"gradlab/internal/script/syntax"
)

func (s *Server) routeWrite(r router) {
	r.Post("/api/script/{kind}", compileScript)
}

// compileScript is not counted as costly: it runs nothing, and an editor asks at every pause in typing.
func compileScript(w http.ResponseWriter, r *http.Request) error {
	compile, found := live.Compilers[chi.URLParam(r, "kind")]
	if !found {
		return refuse(http.StatusNotFound, "a script is a sampler, a likelihood or a target")
	}
	source, err := io.ReadAll(io.LimitReader(r.Body, syntax.MaxLength+1)) // one byte more has it refused for its length
	if err != nil {
		return badRequest(err)
	}
	return writeJSON(w, http.StatusOK, compile(string(source)))
}
