package server

import (
	"io"
	"net/http"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/report"
	"gradlab/internal/runs"
	"gradlab/internal/turn"
	"gradlab/web/templates"
)

func (s *Server) reportFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	row, err := s.store.Run(run.ID)
	if err != nil {
		fail(w, r, err)
		return
	}
	if refuseFailed(w, r, run) {
		return
	} else if !run.Status().Finished {
		refuse(w, r, http.StatusConflict, "a report needs a run that has finished; wait for it, or stop it")
		return
	}
	shared, release := s.boards.acquire(run)
	defer release()
	board := shared.Board
	awaitTruth(r.Context(), run, board)
	subject := report.Subject{Board: board, Name: row.Name, Command: templates.Command(run.Record), CommandHint: templates.CommandHint(run.Record)}
	s.sendComputed(w, r, file{
		name: board.Data.Name + "-report.html", mediaType: "text/html; charset=utf-8", bytes: board.Bytes() + canvasBytes,
		write: func(w io.Writer, yield turn.Yield) error {
			return report.WriteHTML(r.Context(), w, subject, r.URL.Query(), yield)
		},
	})
}

func rankingFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	for _, format := range report.TableFormats {
		if format.Extension == chi.URLParam(r, "format") {
			out := &fileWriter{ResponseWriter: w, file: file{name: run.Record.Data.Name + "-ranking." + format.Extension, mediaType: format.MediaType}}
			out.finish(r, format.Write(out, run.Analysis.Judge(analysis.CostNamed(r.URL.Query().Get("per")))), fail)
			return
		}
	}
	refuse(w, r, http.StatusNotFound, "the ranking comes as csv, md or tex")
}
