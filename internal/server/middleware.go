package server

import (
	"context"
	"log/slog"
	"net/http"
	"regexp"
	"runtime/debug"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"gradlab/internal/server/reply"
	"gradlab/internal/server/upload"
)

// sameOriginOnly refuses changes asked for by another site's page. The websocket checks its own origin.
func sameOriginOnly(next http.Handler) http.Handler {
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(handler(reply.Refuse(http.StatusForbidden, "A page from another site may not drive this server.").Send))
	return protection.Handler(next)
}

func securityHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", reply.Policy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Cache-Control", "private, no-cache")
		next.ServeHTTP(w, r)
	})
}

const maxBody = 1 << 20

var takesFile = regexp.MustCompile(`^/(data|data/draws|api/new/draws|data/covariance/[^/]+|api/data|api/runs/[^/]+/(predictions\.csv|entries/[^/]+/draws))$`)

func limitBody(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		limit := int64(maxBody)
		if takesFile.MatchString(r.URL.Path) {
			limit = upload.MostRequestBytes(userOf(r))
		}
		http.MaxBytesHandler(next, limit).ServeHTTP(w, r)
	})
}

// logRequests names the route and not the address, which can hold a key, a code or the id that opens a run.
// It also keeps a panic from ending more than its request.
func logRequests(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began, answer := time.Now(), middleware.NewWrapResponseWriter(w, r.ProtoMajor)
		defer func() {
			if cause := recover(); cause == http.ErrAbortHandler { //nolint:errorlint // it is never wrapped
				panic(cause)
			} else if cause != nil {
				slog.Error("a request panicked", "cause", cause, "stack", string(debug.Stack()))
				fail(answer, r, reply.Refuse(http.StatusInternalServerError, "The server made a mistake. Its log has the details."))
			}
			level, route := slog.LevelInfo, chi.RouteContext(r.Context()).RoutePattern()
			if (r.Method == http.MethodGet || route == drawsRoute) && answer.Status() < http.StatusBadRequest {
				level = slog.LevelDebug
			}
			slog.Log(context.WithoutCancel(r.Context()), level, "request", "method", r.Method, "route", route,
				"status", answer.Status(), "bytes", answer.BytesWritten(), "ms", time.Since(began).Milliseconds())
		}()
		next.ServeHTTP(answer, r)
	})
}

// fileRoom bounds the bytes of the files that requests hold, with as much again for the teacher's.
const fileRoom = 128 << 20

// holdsFile makes a request wait until there is room for the file that it sends, or that it reads from the store.
func (s *Server) holdsFile(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		room, bytes := s.studentFiles, upload.MostRequestBytes(userOf(r))
		if userOf(r).Teacher() {
			room = s.teacherFiles
		}
		if stored := chi.URLParam(r, "upload") != ""; !stored && r.ContentLength >= 0 {
			bytes = min(bytes, r.ContentLength)
		}
		if err := room.Acquire(r.Context(), bytes); err != nil {
			fail(w, r, err)
			return
		}
		defer room.Release(bytes)
		next.ServeHTTP(w, r)
	})
}
