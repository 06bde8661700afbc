package server

import (
	"context"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/report"
	"gradlab/internal/runs"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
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
