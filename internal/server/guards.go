package server

import (
	"net"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/datasets/table"
)

// IsLoopback says whether a host name or address can only mean this machine.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// loopbackHostsOnly stops a site that points its own name at 127.0.0.1, and so counts as the same origin.
func loopbackHostsOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !IsLoopback((&url.URL{Host: r.Host}).Hostname()) {
			refuse(w, r, http.StatusForbidden, "This server answers only to localhost and 127.0.0.1.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// sameOriginOnly refuses changes asked for by another site's page. The websocket checks its own origin.
func sameOriginOnly(next http.Handler) http.Handler {
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		refuse(w, r, http.StatusForbidden, "A page from another site may not drive this server.")
	}))
	return protection.Handler(next)
}

func securityHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "+
			"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		next.ServeHTTP(w, r)
	})
}

// maxUpload leaves room for a form around the largest file.
const maxBody, maxUpload = 1 << 20, table.MaxBytes + 1<<16

func limitBody(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		limit := int64(maxBody)
		if path := r.URL.Path; path == "/data" || path == "/api/data" || strings.HasSuffix(path, "/predictions.csv") {
			limit = maxUpload
		}
		http.MaxBytesHandler(next, limit).ServeHTTP(w, r)
	})
}
