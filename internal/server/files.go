package server

import (
	"io"
	"log/slog"
	"mime"
	"net/http"
	"time"

	"gradlab/internal/runs"
	"gradlab/internal/turn"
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

func (w *fileWriter) writeAs(job *runs.Job) error {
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
