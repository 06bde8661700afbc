package server

import (
	"cmp"
	"net/http"
	"regexp"

	"gradlab/internal/account"
	"gradlab/internal/datasets/table"
)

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
		h.Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "+
			"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Cache-Control", "private, no-cache")
		next.ServeHTTP(w, r)
	})
}

const maxBody = 1 << 20

// uploadLimit leaves room for a form around the largest file.
func uploadLimit(user account.User) int64 {
	return int64(cmp.Or(user.Quota.FileBytes, table.MaxBytes)) + 1<<16
}

var takesFile = regexp.MustCompile(`^/(data|data/draws|data/covariance/[^/]+|api/data|api/runs/[^/]+/predictions\.csv)$`)

func limitBody(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		limit := int64(maxBody)
		if takesFile.MatchString(r.URL.Path) {
			limit = uploadLimit(userOf(r))
		}
		http.MaxBytesHandler(next, limit).ServeHTTP(w, r)
	})
}
