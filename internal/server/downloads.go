package server

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/report"
	"gradlab/internal/runs"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
	"gradlab/web/templates"
)

// download streams a file. If writing fails midway it breaks the connection, so that a partial file is not taken for a whole one.
func download(w http.ResponseWriter, name, mediaType string, write func(io.Writer) error) {
	w.Header().Set("Content-Type", mediaType)
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	if err := write(patientWriter{w}); err != nil {
		slog.Warn("a download failed", "error", err)
		panic(http.ErrAbortHandler)
	}
}

// patientWriter lets a download of any length go on for as long as it moves.
type patientWriter struct{ http.ResponseWriter }

func (w patientWriter) Write(content []byte) (int, error) {
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(patience)) // if this fails, the server's own deadline applies
	return w.ResponseWriter.Write(content)
}

func (s *Server) figure(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	format := chi.URLParam(r, "format")
	plot, found := viz.Find(run.Record.Plan, chi.URLParam(r, "plot"))
	if !found || export.MediaTypes[format] == "" {
		var names []string
		for _, p := range viz.PlotsOf(run.Record.Plan) {
			names = append(names, p.Name)
		}
		refuse(w, r, http.StatusNotFound, "this run's figures are "+strings.Join(names, ", ")+"; each as svg, pdf or png")
		return
	}
	board, release := s.boards.acquire(run)
	defer release()
	if plot.NeedsTruth {
		awaitTruth(r.Context(), run, board)
	}
	figure := plot.Build(board, plot.ViewOf(board.Plan, r.URL.Query()))
	download(w, fmt.Sprintf("%s-%s.%s", board.Data.Name, plot.Name, format), export.MediaTypes[format], func(w io.Writer) error {
		return export.Write(w, figure, plot.Title+" · "+board.Data.Title(), format)
	})
}

// awaitTruth gives a finished run's reference a little time.
func awaitTruth(ctx context.Context, run *runs.Run, board *viz.Board) {
	if run.Status().Finished {
		ctx, cancel := context.WithTimeout(ctx, report.Patience)
		defer cancel()
		run.Refine(ctx, board.Reference)
	}
}

func (s *Server) reportFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	row, err := s.store.Run(run.ID)
	if err != nil {
		fail(w, r, err)
		return
	}
	if status := run.Status(); !status.Finished || status.Failure != nil {
		refuse(w, r, http.StatusConflict, "a report needs a run that has finished; wait for it, or stop it")
		return
	}
	board, release := s.boards.acquire(run)
	defer release()
	awaitTruth(r.Context(), run, board)
	download(w, board.Data.Name+"-report.html", "text/html; charset=utf-8", func(w io.Writer) error {
		return report.WriteHTML(r.Context(), w, report.Subject{Board: board, Name: row.Name, Command: templates.Command(run.Record)}, r.URL.Query())
	})
}

func rankingFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	for _, format := range report.TableFormats {
		if format.Extension == chi.URLParam(r, "format") {
			download(w, run.Record.Data.Name+"-ranking."+format.Extension, format.MediaType, func(w io.Writer) error {
				return format.Write(w, run.Analysis.Judge(analysis.CostNamed(r.URL.Query().Get("per"))))
			})
			return
		}
	}
	refuse(w, r, http.StatusNotFound, "the ranking comes as csv, md or tex")
}
