// Package qr draws a page's address as a QR code.
package qr

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"

	"github.com/skip2/go-qrcode"

	"gradlab/internal/server/reply"
)

// Handler draws the address whose path is in the query. origin says where a request's page is reached.
func Handler(origin func(*http.Request) string) reply.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		path := r.URL.Query().Get("path")
		code, err := qrcode.New(origin(r)+path, qrcode.Low)
		if err != nil || !strings.HasPrefix(path, "/") {
			return reply.Refuse(http.StatusBadRequest, "path: takes the address of a page, short enough for a QR code")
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
		return nil
	}
}
