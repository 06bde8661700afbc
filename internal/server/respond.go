package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/datasets/table"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

func writeJSON(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	if err := json.NewEncoder(w).Encode(value); err != nil {
		slog.Debug("an answer was not delivered", "error", err)
	}
}

func render(w http.ResponseWriter, r *http.Request, status int, page templ.Component) {
	ctx := templates.WithRole(r.Context(), roleOf(visitorOf(r)))
	templ.Handler(page, templ.WithStatus(status)).ServeHTTP(w, r.WithContext(ctx))
}

func roleOf(v access.Visitor) templates.Role {
	switch {
	case !v.Classroom:
		return templates.Alone
	case v.Stranger:
		return templates.Stranger
	case v.Teacher():
		return templates.Teacher
	}
	return templates.Student
}

// renderForm shows a form, with what was wrong with it, if anything.
func renderForm(w http.ResponseWriter, r *http.Request, problem error, page func(problem string) templ.Component) {
	switch {
	case problem == nil:
		render(w, r, http.StatusOK, page(""))
	case r.Method == http.MethodPost:
		render(w, r, statusOf(problem, http.StatusBadRequest), page(problem.Error()))
	default:
		render(w, r, http.StatusOK, page(templates.Sentence(problem.Error())))
	}
}

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

// refuse answers a script in JSON, and a person with a page.
func refuse(w http.ResponseWriter, r *http.Request, status int, reason string) {
	switch status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", `Bearer realm="gradlab"`)
	case http.StatusTooManyRequests:
		w.Header().Set("Retry-After", "5")
	}
	if isAPI(r) {
		writeJSON(w, status, map[string]string{"error": reason})
		return
	}
	render(w, r, status, templates.Problem(http.StatusText(status), templates.Sentence(reason)))
}

func refusal(status int, reason string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { refuse(w, r, status, reason) }
}

func statusOf(err error, otherwise int) int {
	_, overQuota := errors.AsType[account.OverQuota](err)
	switch {
	case overQuota:
		return http.StatusTooManyRequests
	case errors.Is(err, store.ErrFull):
		return http.StatusInsufficientStorage
	case errors.Is(err, access.ErrWrongCode):
		return http.StatusUnauthorized
	case errors.Is(err, host.ErrCannotExtend), errors.Is(err, host.ErrTooLarge),
		errors.Is(err, poll.ErrClosed), errors.Is(err, poll.ErrNotAsked):
		return http.StatusConflict
	case errors.Is(err, context.Canceled): // the server is stopping, or nobody is left to read this
		return http.StatusServiceUnavailable
	case errors.Is(err, store.ErrNotOwn), errors.Is(err, challenge.ErrNotYours), errors.Is(err, errWithheld):
		return http.StatusForbidden
	case errors.Is(err, challenge.ErrNoEntry):
		return http.StatusNotFound
	case store.IsFault(err):
		return http.StatusInternalServerError
	}
	return otherwise
}

// fail answers for an error that is not a mistake in the input.
func fail(w http.ResponseWriter, r *http.Request, err error) {
	if errors.Is(err, store.ErrNotFound) {
		refuse(w, r, http.StatusNotFound, "There is no run with this id. It may have been deleted.")
		return
	}
	status := statusOf(err, http.StatusInternalServerError)
	if status >= http.StatusInternalServerError && status != http.StatusServiceUnavailable {
		slog.Error("a request failed", "error", err)
	}
	refuse(w, r, status, err.Error())
}

// finish answers a request that has nothing to return.
func finish(w http.ResponseWriter, r *http.Request, err error) {
	if err != nil {
		fail(w, r, err)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

// badRequest refuses input that could not be read or made no sense, unless the error has a status of its own.
func badRequest(w http.ResponseWriter, r *http.Request, err error) {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		refuse(w, r, http.StatusRequestEntityTooLarge, fmt.Sprintf("the request is larger than %d bytes", tooLarge.Limit))
		return
	}
	switch status, notes := statusOf(err, http.StatusBadRequest), table.NotesOf(err); {
	case status != http.StatusBadRequest:
		fail(w, r, err)
	case notes != nil && isAPI(r):
		writeJSON(w, status, map[string]any{"error": err.Error(), "notes": notes})
	default:
		refuse(w, r, status, err.Error())
	}
}

func readJSON(r *http.Request, value any) error {
	text, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	return plan.DecodeStrictly(text, value)
}

func parseForm(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := r.ParseForm(); err != nil {
			badRequest(w, r, err)
			return
		}
		next.ServeHTTP(w, r)
	})
}
