package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/datasets/table"
	"gradlab/internal/host"
	"gradlab/internal/outside"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/script/syntax"
	"gradlab/internal/server/access"
	"gradlab/internal/server/reply"
	"gradlab/internal/store"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// handler tells the visitor of its error.
type handler reply.Handler

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if err := h(w, r); err != nil {
		fail(w, r, err)
	}
}

func fixedPage(page templ.Component) handler {
	return func(w http.ResponseWriter, r *http.Request) error { return reply.Page(w, r, http.StatusOK, page) }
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
		return reply.Page(w, r, http.StatusOK, page(""))
	case r.Method == http.MethodPost:
		return reply.Page(w, r, statusOf(problem, http.StatusBadRequest), page(problem.Error()))
	}
	return reply.Page(w, r, http.StatusOK, page(templates.Sentence(problem.Error())))
}

func statusOf(err error, otherwise int) int {
	_, overQuota := errors.AsType[account.OverQuota](err)
	refusal, ofBatch := errors.AsType[*outside.Refusal](err)
	switch {
	case ofBatch:
		return statusOfFault[refusal.Fault]
	case overQuota:
		return http.StatusTooManyRequests
	case errors.Is(err, store.ErrFull):
		return http.StatusInsufficientStorage
	case errors.Is(err, access.ErrWrongCode):
		return http.StatusUnauthorized
	case errors.Is(err, host.ErrCannotExtend), errors.Is(err, host.ErrTooLarge),
		errors.Is(err, poll.ErrClosed), errors.Is(err, poll.ErrNotAsked):
		return http.StatusConflict
	case errors.Is(err, context.Canceled), errors.Is(err, race.ErrClosing): // the server is stopping, or nobody is left to read this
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
func refusalOf(err error) reply.Refusal {
	if refused, ok := errors.AsType[reply.Refusal](err); ok {
		return refused
	}
	if errors.Is(err, store.ErrNotFound) {
		return reply.Refuse(http.StatusNotFound, phrase.Here("There is no run with this id. It may have been deleted.",
			"This browser has no such run. A run opens only in the browser that made it, until it is deleted there."))
	}
	if _, ofScript := errors.AsType[*syntax.Error](err); ofScript {
		return reply.Refuse(http.StatusConflict, "a script failed at "+err.Error())
	}
	status := statusOf(err, http.StatusInternalServerError)
	if status >= http.StatusInternalServerError && status != http.StatusServiceUnavailable {
		slog.Error("a request failed", "error", err)
	}
	return reply.Refuse(status, err.Error())
}

func fail(w http.ResponseWriter, r *http.Request, err error) { _ = refusalOf(err).Send(w, r) }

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
		return reply.Refuse(http.StatusRequestEntityTooLarge, fmt.Sprintf("the request is larger than %d bytes", tooLarge.Limit))
	}
	_, refused := errors.AsType[reply.Refusal](err)
	if err == nil || refused || statusOf(err, http.StatusBadRequest) != http.StatusBadRequest {
		return err
	}
	return reply.Refusal{Status: http.StatusBadRequest, Reason: err.Error(), Notes: table.NotesOf(err)}
}

func readJSON(r *http.Request, value any) error {
	text, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	return plan.DecodeStrictly(text, value)
}
