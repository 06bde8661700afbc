package server

import (
	"bytes"
	"io"
	"io/fs"
	"log/slog"
	"mime"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/host"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
	"gradlab/web/static"
)

// smallWork is the memory that a job takes beside what grows with its input.
const smallWork = 4 << 20

// file is an answer that is computed as it is written.
type file struct {
	// A file without a name is not an attachment.
	name, mediaType string
	// bytes is the most memory that writing it takes.
	bytes int
	write func(io.Writer, turn.Yield) error
}

// sendComputed writes a file as a job of the user's.
func (s *Server) sendComputed(w http.ResponseWriter, r *http.Request, f file) {
	out := &fileWriter{ResponseWriter: w, file: f}
	out.finish(r, s.runs.Do(r.Context(), userOf(r), smallWork+f.bytes, out.writeAs), fail)
}

// fileWriter sends a file's headers with its first bytes, so that an error before those can still be an answer.
type fileWriter struct {
	http.ResponseWriter
	file  file
	begun bool
}

func (w *fileWriter) writeAs(job *host.Job) error {
	return job.Write(w, func(out io.Writer) error { return w.file.write(out, job.Yield) })
}

// Write lets a file of any length go on for as long as it moves.
func (w *fileWriter) Write(content []byte) (int, error) {
	if !w.begun {
		w.begun = true
		w.Header().Set("Content-Type", w.file.mediaType)
		if w.file.name != "" {
			w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": w.file.name}))
		}
	}
	extendDeadline(w.ResponseWriter)
	return w.ResponseWriter.Write(content)
}

func extendDeadline(w http.ResponseWriter) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(patience)) // if this fails, the server's own deadline applies
}

// finish answers for an error. Midway it breaks the connection, so that a partial file is not taken for a whole one.
func (w *fileWriter) finish(r *http.Request, err error, answer func(http.ResponseWriter, *http.Request, error)) {
	switch {
	case err == nil:
	case w.begun:
		slog.Warn("a download failed", "error", err)
		panic(http.ErrAbortHandler)
	default:
		extendDeadline(w.ResponseWriter)
		answer(w.ResponseWriter, r, err)
	}
}

// canvasBytes covers a PNG, or all of a report's drawings.
const canvasBytes = 20 << 20

// chosenFigure returns the place of the one that a route's {plot} and {format} ask for. If there is none, it answers.
func chosenFigure(w http.ResponseWriter, r *http.Request, names ...string) (index int, found bool) {
	index = slices.Index(names, chi.URLParam(r, "plot"))
	if found = index >= 0 && export.MediaTypes[chi.URLParam(r, "format")] != ""; !found {
		refuse(w, r, http.StatusNotFound, "the figures here are "+strings.Join(names, ", ")+"; each as svg, pdf or png")
	}
	return index, found
}

// chosenPlot is chosenFigure for the plots of a run.
func chosenPlot(w http.ResponseWriter, r *http.Request, plots []viz.Plot) (plot viz.Plot, found bool) {
	var names []string
	for _, p := range plots {
		names = append(names, p.Name)
	}
	index, found := chosenFigure(w, r, names...)
	if !found {
		return plot, false
	}
	return plots[index], true
}

func (s *Server) sendPlot(w http.ResponseWriter, r *http.Request, board *viz.Board, plot viz.Plot) {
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

var styles = sync.OnceValue(static.Styles)

func serveStatic(w http.ResponseWriter, r *http.Request) {
	name := chi.URLParam(r, "*")
	if info, err := fs.Stat(static.Files, name); name != static.StylesName && (err != nil || info.IsDir()) {
		refuse(w, r, http.StatusNotFound, "There is no such file.")
		return
	}
	w.Header().Set("Cache-Control", "max-age=31536000, immutable")
	if name == static.StylesName {
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(styles()))
		return
	}
	http.ServeFileFS(w, r, static.Files, name)
}
