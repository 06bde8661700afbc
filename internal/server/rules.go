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
	"gradlab/internal/store"
)

func visitorOf(r *http.Request) access.Visitor { return access.VisitorOf(r.Context()) }

func userOf(r *http.Request) account.User { return visitorOf(r).User }

func membersOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !visitorOf(r).Stranger:
			next.ServeHTTP(w, r)
		case isAPI(r):
			refuse(w, r, http.StatusUnauthorized, "this is a classroom: send its join code as X-Join-Code, or enter it at /join")
		case r.Method == http.MethodGet:
			http.Redirect(w, r, "/join?"+url.Values{"next": {r.URL.RequestURI()}}.Encode(), http.StatusSeeOther)
		default:
			refuse(w, r, http.StatusUnauthorized, "Join the class first.")
		}
	})
}

func teacherOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !userOf(r).Teacher() {
			refuse(w, r, http.StatusForbidden, "This is for the teacher alone.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// mayControl goes by the run's row, so that even a run that cannot be read can be deleted. If not, it answers.
func (s *Server) mayControl(w http.ResponseWriter, r *http.Request, id string) bool {
	switch row, err := s.store.Run(id); {
	case err != nil:
		fail(w, r, err)
	case !visitorOf(r).Controls(row.Owner, row.TokenHash):
		refuse(w, r, http.StatusForbidden, "only its owner or the teacher may change a run; a script sends the run's token as Authorization: Bearer")
	default:
		return true
	}
	return false
}

func (s *Server) controllersOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.mayControl(w, r, chi.URLParam(r, "id")) {
			next.ServeHTTP(w, r)
		}
	})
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

type runHandler func(http.ResponseWriter, *http.Request, *host.Run)

func (s *Server) withRun(handle runHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if run, err := s.runs.Find(chi.URLParam(r, "id")); err != nil {
			fail(w, r, err)
		} else {
			handle(w, r, run)
		}
	}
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

func (s *Server) withRows(handle runHandler) http.HandlerFunc {
	return s.withRun(func(w http.ResponseWriter, r *http.Request, run *host.Run) {
		row, err := s.store.Run(run.ID)
		allowed := false
		if err == nil {
			allowed, err = s.readsRows(visitorOf(r), run, row)
		}
		switch {
		case err != nil:
			fail(w, r, err)
		case !allowed:
			refuse(w, r, http.StatusForbidden, "this run's data is private until its owner shares it")
		default:
			handle(w, r, run)
		}
	})
}
