package server

import (
	"bytes"
	"io"
	"io/fs"
	"log/slog"
	"mime"
	"net/http"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/host"
	"gradlab/internal/server/reply"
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
func (s *Server) sendComputed(w http.ResponseWriter, r *http.Request, f file) error {
	out := &fileWriter{ResponseWriter: w, file: f}
	return out.finish(s.runs.Do(r.Context(), userOf(r), smallWork+f.bytes, out.writeAs))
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

// finish returns an error that can still be answered. After the first bytes it breaks the connection instead, so that a
// partial file is not taken for a whole one.
func (w *fileWriter) finish(err error) error {
	if err == nil {
		return nil
	}
	if w.begun {
		slog.Warn("a download failed", "error", err)
		panic(http.ErrAbortHandler)
	}
	extendDeadline(w.ResponseWriter)
	return err
}

// canvasBytes covers a PNG, or all of a report's drawings.
const canvasBytes = 20 << 20

// sendFigure draws a figure in the route's {format}. bytes is the memory that building it takes.
func (s *Server) sendFigure(w http.ResponseWriter, r *http.Request, name, title string, bytes int, build func() (viz.Figure, error)) error {
	format := chi.URLParam(r, "format")
	return s.sendComputed(w, r, file{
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

func serveStatic(w http.ResponseWriter, r *http.Request) error {
	name := chi.URLParam(r, "*")
	if info, err := fs.Stat(static.Files, name); name != static.StylesName && (err != nil || info.IsDir()) {
		return reply.Refuse(http.StatusNotFound, "There is no such file.")
	}
	w.Header().Set("Cache-Control", "max-age=31536000, immutable")
	if name == "js/site/worker.js" { // a worker has the policy of its script, and not of its page
		w.Header().Set("Content-Security-Policy", reply.WorkerPolicy)
	}
	if name == static.StylesName {
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(styles()))
	} else {
		http.ServeFileFS(w, r, static.Files, name)
	}
	return nil
}
