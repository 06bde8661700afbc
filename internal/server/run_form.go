package server

import (
	"cmp"
	"context"
	"net/http"
	"net/url"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/web/templates"
)

func (s *Server) showSetup(w http.ResponseWriter, r *http.Request, page stateless.SetupPage, values url.Values, problem error) error {
	catalogue, err := s.library.Runnable(userOf(r))
	if err != nil {
		return err
	}
	return renderForm(w, r, problem, func(problem string) templ.Component { return page(catalogue, values, problem) })
}

func (s *Server) startForm(ctx context.Context, user account.User, values url.Values) (*host.Run, error) {
	spec, err := form.Spec(values)
	if err != nil {
		return nil, err
	}
	brought, err := form.BroughtIn(values)
	if err = cmp.Or(err, refuseUnfilled(user, spec, brought)); err != nil {
		return nil, err
	}
	draftOf := func() (*plan.Draft, error) {
		draft, err := s.check(ctx, user, spec)
		if err == nil {
			draft.Spec.Pace = form.Pace(values, draft)
		}
		return draft, err
	}
	if brought != nil {
		run, err := s.startWithFiles(ctx, user, &spec, brought, draftOf)
		return run, form.Explain(err, spec)
	}
	draft, err := draftOf()
	if err != nil {
		return nil, form.Explain(err, spec)
	}
	run, err := s.runs.Start(ctx, draft, host.Options{User: user})
	return run, form.Explain(err, spec)
}

func (s *Server) submitForm(w http.ResponseWriter, r *http.Request) error {
	run, err := s.startForm(r.Context(), userOf(r), r.PostForm)
	if err != nil {
		return s.showSetup(w, r, templates.Home, r.PostForm, err)
	}
	return reply.Redirect(w, r, "/runs/"+run.ID)
}
