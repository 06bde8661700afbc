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
	"gradlab/internal/script/syntax"
	"gradlab/internal/server/access"
	"gradlab/internal/store"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// handler answers a request, or else returns the reason why it cannot. Once an answer has begun there is nobody to
// give a reason to, so the functions that send one return nil.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if err := h(w, r); err != nil {
		fail(w, r, err)
	}
}

// with gives a handler the thing that a request names, if that can be found.
func with[T any](find func(*http.Request) (T, error), handle func(http.ResponseWriter, *http.Request, T) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		found, err := find(r)
		if err != nil {
			return err
		}
		return handle(w, r, found)
	}
}

func writeJSON(w http.ResponseWriter, status int, value any) error {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	if err := json.NewEncoder(w).Encode(value); err != nil {
		slog.Debug("an answer was not delivered", "error", err)
	}
	return nil
}

func redirect(w http.ResponseWriter, r *http.Request, address string) error {
	http.Redirect(w, r, address, http.StatusSeeOther)
	return nil
}

func render(w http.ResponseWriter, r *http.Request, status int, page templ.Component) error {
	if r.Method == http.MethodGet { // or Back would show a list as it once was
		w.Header().Set("Cache-Control", "no-store")
	}
	ctx := templates.WithRole(r.Context(), roleOf(visitorOf(r)))
	templ.Handler(page, templ.WithStatus(status)).ServeHTTP(w, r.WithContext(ctx))
	return nil
}

func fixedPage(page templ.Component) handler {
	return func(w http.ResponseWriter, r *http.Request) error { return render(w, r, http.StatusOK, page) }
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
func renderForm(w http.ResponseWriter, r *http.Request, problem error, page func(problem string) templ.Component) error {
	switch {
	case problem == nil:
		return render(w, r, http.StatusOK, page(""))
	case r.Method == http.MethodPost:
		return render(w, r, statusOf(problem, http.StatusBadRequest), page(problem.Error()))
	}
	return render(w, r, http.StatusOK, page(templates.Sentence(problem.Error())))
}

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

// refusal is an error as the visitor is told it.
type refusal struct {
	status int
	Reason string   `json:"error"`
	Notes  []string `json:"notes,omitzero"`
}

func refuse(status int, reason string) refusal { return refusal{status: status, Reason: reason} }

func (e refusal) Error() string { return e.Reason }

// send answers a script in JSON, and a person with a page.
func (e refusal) send(w http.ResponseWriter, r *http.Request) error {
	switch e.status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", `Bearer realm="gradlab"`)
	case http.StatusTooManyRequests:
		w.Header().Set("Retry-After", "5")
	}
	if r.Referer() != "" { // a page asked, and will show the reason
		e.Reason = templates.WithoutFlags(e.Reason)
	}
	if isAPI(r) {
		return writeJSON(w, e.status, e)
	}
	return render(w, r, e.status, templates.Problem(http.StatusText(e.status), templates.Sentence(e.Reason)))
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

// refusalOf takes an error that it does not know for the server's own fault.
func refusalOf(err error) refusal {
	if refused, ok := errors.AsType[refusal](err); ok {
		return refused
	}
	if errors.Is(err, store.ErrNotFound) {
		return refuse(http.StatusNotFound, "There is no run with this id. It may have been deleted.")
	}
	if _, ofScript := errors.AsType[*syntax.Error](err); ofScript {
		return refuse(http.StatusConflict, "a script failed at "+err.Error())
	}
	status := statusOf(err, http.StatusInternalServerError)
	if status >= http.StatusInternalServerError && status != http.StatusServiceUnavailable {
		slog.Error("a request failed", "error", err)
	}
	return refuse(status, err.Error())
}

func fail(w http.ResponseWriter, r *http.Request, err error) { _ = refusalOf(err).send(w, r) }

// finish answers a request that has nothing to return.
func finish(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

// badRequest blames an error on the input, unless it is nil or has a status of its own.
func badRequest(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return refuse(http.StatusRequestEntityTooLarge, fmt.Sprintf("the request is larger than %d bytes", tooLarge.Limit))
	}
	_, refused := errors.AsType[refusal](err)
	if err == nil || refused || statusOf(err, http.StatusBadRequest) != http.StatusBadRequest {
		return err
	}
	return refusal{http.StatusBadRequest, err.Error(), table.NotesOf(err)}
}

func readJSON(r *http.Request, value any) error {
	text, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	return plan.DecodeStrictly(text, value)
}
