package server

import (
	"context"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/server/frames"
	"gradlab/internal/server/stage"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// frontPage is the stage, unless the address is a link to the form.
func (s *Server) frontPage(w http.ResponseWriter, r *http.Request) {
	if query := r.URL.Query(); !query.Has(stage.Marker) && form.IsLink(query) {
		s.formPage(w, r)
	} else {
		s.showSetup(w, r, templates.Stage, stage.WithDefaults(query), nil)
	}
}

func (s *Server) checkFor(user account.User) stage.Check {
	return func(ctx context.Context, spec plan.Spec) (*plan.Draft, error) { return s.check(ctx, user, spec) }
}

// keepRace runs a stage's race again as a stored run, which has the same draws.
func (s *Server) keepRace(w http.ResponseWriter, r *http.Request) {
	var run *runs.Run
	_, draft, err := stage.ReadScript(r.PostForm).Drafts(r.Context(), s.checkFor(userOf(r)))
	if err == nil {
		run, err = s.runs.Start(r.Context(), draft, runs.Options{User: userOf(r)})
	}
	if err != nil {
		s.showSetup(w, r, templates.Stage, stage.WithDefaults(r.PostForm), err)
		return
	}
	http.Redirect(w, r, "/runs/"+run.ID, http.StatusSeeOther)
}

// stageKey has the user's ID, and the name that the page gave itself.
type stageKey struct{ user, tab string }

// sceneFor returns that of the stage that a view shows: the teacher's if it follows one, or else the user's own.
func (s *Server) sceneFor(user account.User, view url.Values) stage.Scene {
	key := stageKey{user.ID, view.Get("tab")}
	if view.Has("follow") {
		key = stageKey{account.User{}.ID, view.Get("follow")}
	}
	if found, ok := s.stages.Load(key); ok {
		return found.(*stage.Stage).Scene()
	}
	return stage.Scene{}
}

// stageDepth spares a crowd's races the diagnostics of every component, which cost more than their chains do.
func (s *Server) stageDepth(user account.User) runs.Depth {
	const crowd = 12
	if !user.Teacher() && s.crowd.Others(user.Account) >= crowd {
		return runs.RankingOnly
	}
	return runs.FullAnalysis
}

// watchStage gives a page a stage for as long as its socket is open.
func (s *Server) watchStage(w http.ResponseWriter, r *http.Request) {
	user, l := userOf(r), newLink()
	release, err := s.openStages.Take(user.Account, user.Quota.Runs, "you have %d stages open, which is the quota; close some tabs")
	if err != nil {
		fail(w, r, err)
		return
	}
	defer release()
	own := stage.New(s.runs, user, s.checkFor(user), func() runs.Depth { return s.stageDepth(user) }, func() { signal(l.news) })
	key := stageKey{user.ID, r.URL.Query().Get("tab")}
	ctx, end := context.WithCancel(s.closing)
	defer end()
	s.background.Go(func() { own.Play(ctx) })
	defer s.stages.CompareAndDelete(key, own)
	l.onView = func(view url.Values) {
		s.stages.Store(key, own)
		own.Ask(stage.ReadScript(view))
	}

	var sent frames.Sent
	s.streamTo(l, w, r, func(ctx context.Context, view url.Values) ([]byte, error) {
		var scene stage.Scene
		if view.Has("follow") {
			scene = s.sceneFor(user, view)
		} else {
			scene = own.Scene()
		}
		defer scene.Race.Release()
		frame, err := s.stageFrame(ctx, user, scene, view)
		if err != nil {
			return nil, err
		}
		return sent.Update(frame)
	})
}

// stageStatus adds what a stage's controls follow. Race is 0 while there is none to show.
type stageStatus struct {
	status
	Race    int    `json:"race"`
	Dataset string `json:"dataset"`
	// Dials has the value at rest of each of plan.Dials, or 0 where the model has none.
	Dials [len(plan.Dials)]float64 `json:"dials"`
	// Slow and Problem say why the plots are those of earlier settings.
	Slow    bool   `json:"slow"`
	Problem string `json:"problem"`
}

func (s *Server) stageFrame(ctx context.Context, user account.User, scene stage.Scene, view url.Values) (*frames.Frame, error) {
	race := scene.Race
	switch {
	case scene.Slow:
		return &frames.Frame{Status: stageStatus{Slow: true}}, nil
	case scene.Problem != nil:
		return &frames.Frame{Status: stageStatus{Problem: sentence(scene.Problem.Error())}}, nil
	case race == nil:
		return &frames.Frame{Status: stageStatus{}}, nil
	}
	page := screen{run: race.Run, board: race.Board, shared: &race.Frames, plots: viz.StagePlots}
	page.describe = func(now status, j analysis.Judgement) (any, map[string]templ.Component) {
		head := stageStatus{status: now, Race: race.Number, Dataset: race.Record.Spec.Dataset}
		for i, dial := range plan.Dials {
			head.Dials[i] = dial.Of(race.Unturned)
		}
		return head, map[string]templ.Component{
			"verdict": templates.Text(page.verdict(j)), "ranking": templates.StageRanking(j, race.Board), "tuning": templates.Tuning(j, race.Board),
			"model": templates.ModelLine(race.Record.Plan), "form": templates.FormLink(race.Record.Given),
		}
	}
	return s.frameOf(ctx, user, page, view)
}

func (s *Server) stageFigure(w http.ResponseWriter, r *http.Request) {
	race := s.sceneFor(userOf(r), r.URL.Query()).Race
	if race == nil {
		refuse(w, r, http.StatusNotFound, "this stage has no race; its figures last only while its page is open")
		return
	}
	defer race.Release()
	s.sendPlot(w, r, race.Run, race.Board, append(slices.Clip(viz.StagePlots), viz.RankingPlot))
}
