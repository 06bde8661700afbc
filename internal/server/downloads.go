package server

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"mime"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"
	"github.com/skip2/go-qrcode"

	"gradlab/internal/runs"
	"gradlab/internal/summary"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
)

// download streams a file. If writing fails midway it breaks the connection, so that no half file passes for whole.
func download(w http.ResponseWriter, name, mediaType string, write func(io.Writer) error) {
	w.Header().Set("Content-Type", mediaType)
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	if err := write(w); err != nil {
		slog.Warn("a download failed", "error", err)
		panic(http.ErrAbortHandler)
	}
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
	figure := plot.Build(board, plot.ViewOf(board.Plan, r.URL.Query()))
	download(w, fmt.Sprintf("%s-%s.%s", board.Data.Name, plot.Name, format), export.MediaTypes[format], func(w io.Writer) error {
		return export.Write(w, figure, plot.Title+" · "+board.Data.Title(), format)
	})
}

func rankingFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	for _, format := range summary.TableFormats {
		if format.Extension == chi.URLParam(r, "format") {
			download(w, run.Record.Data.Name+"-ranking."+format.Extension, format.MediaType, func(w io.Writer) error {
				return format.Write(w, run.Record.Result().Samplers)
			})
			return
		}
	}
	refuse(w, r, http.StatusNotFound, "the ranking comes as csv, md or tex")
}

// qrCode draws a link to one of this server's pages.
func qrCode(w http.ResponseWriter, r *http.Request) {
	path := r.URL.Query().Get("path")
	code, err := qrcode.New("http://"+r.Host+path, qrcode.Low)
	if err != nil || !strings.HasPrefix(path, "/") {
		refuse(w, r, http.StatusBadRequest, "path: takes the address of a page, short enough for a QR code")
		return
	}
	var modules bytes.Buffer
	bitmap := code.Bitmap()
	for y, row := range bitmap {
		for x, dark := range row {
			if dark {
				fmt.Fprintf(&modules, "M%d %dh1v1h-1z", x, y)
			}
		}
	}
	w.Header().Set("Content-Type", "image/svg+xml")
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %[1]d" shape-rendering="crispEdges">`+
		`<path fill="#fff" d="M0 0h%[1]dv%[1]dH0z"/><path d="%s"/></svg>`, len(bitmap), &modules)
}
