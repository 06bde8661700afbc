package server

import (
	"context"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/account"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// keepRace runs a stage's race again as a stored run, which has the same draws.
func (s *Server) keepRace(w http.ResponseWriter, r *http.Request) error {
	var run *host.Run
	draft, err := live.StageDraft(r.Context(), userRunner{s, userOf(r)}, r.PostForm)
	if err == nil {
		run, err = s.runs.Start(r.Context(), draft, host.Options{User: userOf(r)})
	}
	if err != nil {
		return s.showSetup(w, r, templates.Stage, form.WithStageDefaults(r.PostForm), err)
	}
	address := "/runs/" + run.ID
	if cost := viz.CostControl(); cost.Value(r.PostForm) != cost.Default {
		address += "?" + url.Values{cost.Name: {cost.Value(r.PostForm)}}.Encode()
	}
	return reply.Redirect(w, r, address)
}

// stageKey has the user's ID, and the name that the page gave itself.
type stageKey struct{ user, tab string }

// openStage returns nil if no page has it open.
func (s *Server) openStage(key stageKey) *live.Stage {
	found, _ := s.stages.Load(key)
	stage, _ := found.(*live.Stage)
	return stage
}

func (s *Server) teachersStage(tab string) *live.Stage {
	return s.openStage(stageKey{account.User{}.ID, tab})
}

// watchStage gives a page a stage for as long as its socket is open.
func (s *Server) watchStage(w http.ResponseWriter, r *http.Request) error {
	user := userOf(r)
	release, err := s.openStages.Take(user.Account, user.Quota.Runs, "you have %d stages open, which is the quota; close some tabs")
	if err != nil {
		return err
	}
	defer release()
	stage, key := live.NewStage(userRunner{s, user}, s.teachersStage), stageKey{user.ID, r.URL.Query().Get("tab")}
	defer s.stages.CompareAndDelete(key, stage)
	return s.stream(w, r, func(ctx context.Context, conn *live.Conn) error {
		conn.OnView(func(url.Values) { s.stages.Store(key, stage) }) // of two pages with one name, the last to change has it
		return stage.Serve(ctx, conn)
	})
}

func (s *Server) stageFigure(w http.ResponseWriter, r *http.Request) error {
	view := r.URL.Query()
	stage := s.openStage(stageKey{userOf(r).ID, view.Get("tab")})
	if view.Has("follow") {
		stage = s.teachersStage(view.Get("follow"))
	}
	return s.pages.StageFigure(w, r, stage)
}

// thumbnail is a data set's picture, as SVG.
type thumbnail []byte

const thumbnailsBytes = 1 << 20

// Bytes implements cache.Value.
func (t *thumbnail) Bytes() int { return len(*t) }

func (s *Server) thumbnail(w http.ResponseWriter, r *http.Request) error {
	name := chi.URLParam(r, "name")
	data, err := s.rowsNamed(userOf(r), name)
	if err != nil {
		return reply.Refuse(statusOf(err, http.StatusNotFound), err.Error())
	}
	picture, found := s.thumbnails.Find(data.Name)
	if !found {
		err = s.runs.Do(r.Context(), userOf(r), smallWork, func(*host.Job) error {
			picture = new(thumbnail(viz.Thumbnail(data)))
			s.thumbnails.Put(data.Name, picture)
			return nil
		})
	}
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "image/svg+xml")
	w.Header().Set("Cache-Control", "private, max-age=3600")
	_, _ = w.Write(*picture) // the page may have gone
	return nil
}
