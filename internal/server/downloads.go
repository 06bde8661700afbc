package server

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/report"
	"gradlab/internal/runs"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
	"gradlab/web/templates"
)

// canvasBytes covers a PNG, or all of a report's drawings.
const canvasBytes = 20 << 20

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
	s.sendComputed(w, r, file{
		name: fmt.Sprintf("%s-%s.%s", board.Data.Name, plot.Name, format), mediaType: export.MediaTypes[format], bytes: board.Bytes() + canvasBytes,
		write: func(w io.Writer, yield turn.Yield) error {
			figure := plot.Build(board, plot.ViewOf(board.Plan, r.URL.Query()))
			if damage := board.Damage(); damage != nil {
				return damage
			}
			yield.Now()
			return export.Write(w, figure, plot.Title+" · "+board.Data.Title(), format)
		},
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
	if refuseFailed(w, r, run) {
		return
	} else if !run.Status().Finished {
		refuse(w, r, http.StatusConflict, "a report needs a run that has finished; wait for it, or stop it")
		return
	}
	board, release := s.boards.acquire(run)
	defer release()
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
