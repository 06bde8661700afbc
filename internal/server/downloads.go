package server

import (
	"context"
	"io"
	"net/http"
	"slices"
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
	shared, release := s.boards.acquire(run)
	defer release()
	s.sendPlot(w, r, run, shared.Board, viz.PlotsOf(run.Record.Plan))
}

// chosenFigure returns the place of the one that a route's {plot} and {format} ask for. If there is none, it answers.
func chosenFigure(w http.ResponseWriter, r *http.Request, names ...string) (index int, found bool) {
	index = slices.Index(names, chi.URLParam(r, "plot"))
	if found = index >= 0 && export.MediaTypes[chi.URLParam(r, "format")] != ""; !found {
		refuse(w, r, http.StatusNotFound, "the figures here are "+strings.Join(names, ", ")+"; each as svg, pdf or png")
	}
	return index, found
}

func (s *Server) sendPlot(w http.ResponseWriter, r *http.Request, run *runs.Run, board *viz.Board, plots []viz.Plot) {
	var names []string
	for _, p := range plots {
		names = append(names, p.Name)
	}
	index, found := chosenFigure(w, r, names...)
	if !found {
		return
	}
	plot := plots[index]
	if plot.NeedsTruth {
		awaitTruth(r.Context(), run, board)
	}
	s.sendFigure(w, r, board.Data.Name+"-"+plot.Name, plot.Title+" · "+board.Data.Title(), board.Bytes(), func() (viz.Figure, error) {
		return plot.Build(board, plot.ViewOf(board.Plan, r.URL.Query())), board.Damage()
	})
}

// sendFigure draws a figure in the route's {format}. bytes is the memory that building it takes.
func (s *Server) sendFigure(w http.ResponseWriter, r *http.Request, name, title string, bytes int, build func() (viz.Figure, error)) {
	format := chi.URLParam(r, "format")
	s.sendComputed(w, r, file{
		name: name + "." + format, mediaType: export.MediaTypes[format], bytes: bytes + canvasBytes,
		write: func(w io.Writer, yield turn.Yield) error {
			figure, err := build()
			if err != nil {
				return err
			}
			yield.Now()
			return export.Write(w, figure, title, format)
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
