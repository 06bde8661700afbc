package server

import (
	"errors"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/host"
	"gradlab/internal/server/access"
	"gradlab/internal/server/reply"
	"gradlab/internal/store"
	"gradlab/web/templates"
)

func visitorOf(r *http.Request) access.Visitor { return access.VisitorOf(r.Context()) }

func userOf(r *http.Request) account.User { return visitorOf(r).User }

func membersOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !visitorOf(r).Stranger:
			next.ServeHTTP(w, r)
		case reply.IsAPI(r):
			fail(w, r, reply.Refuse(http.StatusUnauthorized, "this is a classroom: send its join code as X-Join-Code, or enter it at /join"))
		case reply.Embeds(r):
			// The join form is never framed. A browser sends no cookie to a frame in another site's page, even for a member.
			_ = reply.Page(w, r, http.StatusUnauthorized, templates.MembersOnly()) // it cannot fail
		case r.Method == http.MethodGet:
			http.Redirect(w, r, "/join?"+url.Values{"next": {r.URL.RequestURI()}}.Encode(), http.StatusSeeOther)
		default:
			fail(w, r, reply.Refuse(http.StatusUnauthorized, "Join the class first."))
		}
	})
}

// checking makes a rule that lets a request through unless it fails a check.
func checking(check func(*http.Request) error) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if err := check(r); err != nil {
				fail(w, r, err)
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

var parseForm = checking(func(r *http.Request) error { return badRequest(r.ParseForm()) })

var teacherOnly = checking(func(r *http.Request) error {
	if !userOf(r).Teacher() {
		return reply.Refuse(http.StatusForbidden, "This is for the teacher alone.")
	}
	return nil
})

// checkControl goes by the run's row, so that even a run that cannot be read can be deleted.
func (s *Server) checkControl(r *http.Request, id string) error {
	row, err := s.store.Run(id)
	if err == nil && !visitorOf(r).Controls(row.Owner, row.TokenHash) {
		return reply.Refuse(http.StatusForbidden, "only its owner or the teacher may change a run; a script sends the run's token as Authorization: Bearer")
	}
	return err
}

// costly counts a request against its account's quota for as long as it lasts.
func (s *Server) costly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user := userOf(r)
		release, err := s.requests.Take(user.Account, user.Quota.Requests, "you have %d costly requests under way, which is the quota; wait for one to end")
		if err != nil {
			fail(w, r, err)
			return
		}
		defer release()
		next.ServeHTTP(w, r)
	})
}

func (s *Server) findRun(r *http.Request) (*host.Run, error) {
	return s.runs.Find(chi.URLParam(r, "id"))
}

// readsRows says whether a visitor may have the files that give a run's data away, row by row.
func (s *Server) readsRows(v access.Visitor, run *host.Run, row store.RunRow) (bool, error) {
	name := run.Record.Data.Name
	if !v.Classroom || !datasets.IsOwn(name) || v.Owns(row.Owner, row.TokenHash) {
		return true, nil
	}
	_, err := s.library.Find(v.User, name)
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}

// findReadableRun is findRun for the files that readsRows guards.
func (s *Server) findReadableRun(r *http.Request) (*host.Run, error) {
	run, err := s.findRun(r)
	if err != nil {
		return nil, err
	}
	row, err := s.store.Run(run.ID)
	if err != nil {
		return nil, err
	}
	allowed, err := s.readsRows(visitorOf(r), run, row)
	if err == nil && !allowed {
		return nil, reply.Refuse(http.StatusForbidden, "this run's data is private until its owner shares it")
	}
	return run, err
}
