//go:build js

// Command painter draws the files that the site's worker cannot: figures, and QR codes.
package main

import (
	"bytes"
	"encoding/json"
	"mime"
	"net/http"

	"gradlab/internal/device"
	"gradlab/internal/server/qr"
	"gradlab/internal/server/reply"
	"gradlab/internal/viz"
	"gradlab/internal/viz/export"
)

func main() {
	origin := device.Settings().Origin
	qrCode := qr.Handler(func(*http.Request) string { return origin })
	device.Serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		draw := drawFigure
		if r.URL.Path == "/qr.svg" {
			draw = qrCode
		}
		if err := draw(w, r); err != nil {
			_ = reply.JSON(w, http.StatusBadRequest, reply.Refusal{Reason: err.Error()}) // it has no error of its own
		}
	}))
}

func drawFigure(w http.ResponseWriter, r *http.Request) error {
	var figure viz.Figure
	if err := json.NewDecoder(r.Body).Decode(&figure); err != nil {
		return err
	}
	query := r.URL.Query()
	format := query.Get("format")
	var file bytes.Buffer
	if err := export.Write(&file, figure, query.Get("title"), format); err != nil {
		return err
	}
	w.Header().Set("Content-Type", export.MediaTypes[format])
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": query.Get("name") + "." + format}))
	_, err := file.WriteTo(w)
	return err
}
