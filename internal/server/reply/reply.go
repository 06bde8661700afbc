// Package reply has the ways in which a handler answers. It knows no store, so a browser's worker uses it too.
package reply

import (
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"strings"

	"github.com/a-h/templ"

	"gradlab/internal/live"
	"gradlab/web/templates"
)

// Handler answers a request, or else returns the reason why it cannot. Once an answer has begun there is nobody to
// give a reason to, so the functions that send one return nil.
type Handler = func(http.ResponseWriter, *http.Request) error

// With gives a handler the thing that a request names, if that can be found.
func With[T any](find func(*http.Request) (T, error), handle func(http.ResponseWriter, *http.Request, T) error) Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		found, err := find(r)
		if err != nil {
			return err
		}
		return handle(w, r, found)
	}
}

// JSON sends a value.
func JSON(w http.ResponseWriter, status int, value any) error {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	if err := json.NewEncoder(w).Encode(value); err != nil {
		slog.Debug("an answer was not delivered", "error", err)
	}
	return nil
}

// Redirect leads to a page, by its path.
func Redirect(w http.ResponseWriter, r *http.Request, path string) error {
	http.Redirect(w, r, templates.Link(path), http.StatusSeeOther)
	return nil
}

// Page sends one, or with ?embed one of its pictures alone.
func Page(w http.ResponseWriter, r *http.Request, status int, page templ.Component) error {
	if r.Method == http.MethodGet { // or Back would show a list as it once was
		w.Header().Set("Cache-Control", "no-store")
	}
	if Embeds(r) {
		allowFraming := func() { w.Header().Set("Content-Security-Policy", framedPolicy) }
		r = r.WithContext(templates.WithEmbedding(r.Context(), r.URL, allowFraming))
	}
	templ.Handler(page, templ.WithStatus(status)).ServeHTTP(w, r)
	return nil
}

// IsAPI says whether a script asks, and not a person.
func IsAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

type transportKey struct{}

// WithTransport is for the request of a page whose live connection is not a websocket.
func WithTransport(ctx context.Context, transport live.Transport) context.Context {
	return context.WithValue(ctx, transportKey{}, transport)
}

// TransportOf returns nil unless a request was given one.
func TransportOf(r *http.Request) live.Transport {
	transport, _ := r.Context().Value(transportKey{}).(live.Transport)
	return transport
}
