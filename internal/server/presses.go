package server

import (
	"errors"
	"maps"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5/middleware"
)

const redirectionsBytes = 4 << 20

// errRefused leaves an answer unkept, so that a repeat is tried afresh.
var errRefused = errors.New("the form was refused")

// redirection is the answer to a form that was accepted.
type redirection struct{ header http.Header }

func (a *redirection) Bytes() int { return len(a.header.Get("Location")) }

// answerRepeats makes a form safe to send twice. A page puts a key in the address, as "press". Of the requests that
// have one key, the first is served, and the rest wait for its answer and get that.
func (s *Server) answerRepeats(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		query := r.URL.Query()
		press := query.Get("press")
		if press != "" {
			query.Del("press")
			r.URL.RawQuery = query.Encode()
		}
		if press == "" || r.Method != http.MethodPost {
			next.ServeHTTP(w, r)
			return
		}
		key := strings.Join([]string{userOf(r).ID, r.URL.Path, press}, "\n")
		for served := false; !served; {
			first, err := s.redirections.Get(key, func() (*redirection, error) {
				served = true
				return serveForm(next, w, r)
			})
			if err == nil && !served {
				maps.Copy(w.Header(), first.header)
				w.WriteHeader(http.StatusSeeOther)
				return
			}
		}
	})
}

func serveForm(next http.Handler, w http.ResponseWriter, r *http.Request) (*redirection, error) {
	answer := middleware.NewWrapResponseWriter(w, r.ProtoMajor)
	next.ServeHTTP(answer, r)
	if answer.Status() != http.StatusSeeOther {
		return nil, errRefused
	}
	// Joining a class sets a cookie, and a browser drops the answer to its first request once it has sent a second.
	return &redirection{http.Header{"Location": w.Header()["Location"], "Set-Cookie": w.Header()["Set-Cookie"]}}, nil
}
