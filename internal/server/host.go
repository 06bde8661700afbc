package server

import (
	"context"
	"net/http"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

// hostedRun is a run of the manager's as a live.KeptRun.
type hostedRun struct{ *host.Run }

func (r hostedRun) ID() string                   { return r.Run.ID }
func (r hostedRun) Analysis() *analysis.Analysis { return r.Run.Analysis }
func (r hostedRun) Resume() error                { return r.Run.Resume(r.Owner()) }

// userRunner is the manager as one user's live.Runner.
type userRunner struct {
	server *Server
	user   account.User
}

func (u userRunner) Check(ctx context.Context, spec plan.Spec) (*plan.Draft, error) {
	return u.server.check(ctx, u.user, spec)
}

func (u userRunner) Start(ctx context.Context, draft *plan.Draft, asked live.StartOptions) (live.Run, error) {
	const largeCrowd = 12
	options := host.Options{User: u.user, Unstored: true, Local: true, Paused: asked.Paused, PassingPrior: asked.PassingPrior}
	if u.server.crowd.Others(u.user) >= largeCrowd {
		options.Depth = race.RankingOnly // the diagnostics of every component cost more than the chains do
	}
	run, err := u.server.runs.Start(ctx, draft, options)
	if err != nil {
		return nil, err
	}
	return hostedRun{run}, nil
}

// userLimits are one user's live.Limits.
type userLimits struct {
	server *Server
	user   account.User
}

func (u userLimits) Privileged() bool { return u.user.Teacher() }

func (u userLimits) Crowd(run live.Run) int { return u.server.crowd.Others(run.(hostedRun).Owner()) }

// Build makes a frame of a large run as a job, since it needs memory and more than a moment.
func (u userLimits) Build(ctx context.Context, bytes int, work func(turn.Yield) error) error {
	const largestSmall = 12 << 20
	switch {
	case bytes > largestSmall:
		return u.server.runs.Do(ctx, u.user, bytes, func(job *host.Job) error { return work(job.Yield) })
	case u.user.Teacher():
		return work(nil)
	}
	return u.server.frameShare.Build(ctx, func() error { return work(nil) })
}

// pagesHost is the server as a stateless.Host.
type pagesHost struct{ *Server }

func (h pagesHost) Do(r *http.Request, work func(turn.Yield) error) error {
	return h.runs.Do(r.Context(), userOf(r), smallWork, func(job *host.Job) error { return work(job.Yield) })
}

func (h pagesHost) Rank(r *http.Request, draft *plan.Draft, read func(*analysis.Analysis)) error {
	return h.runs.Rank(r.Context(), draft, host.Options{User: userOf(r), Local: true}, func(*analysis.Analysis) {}, read)
}

func (h pagesHost) Catalogue(r *http.Request) ([]datasets.Info, error) {
	return h.library.Runnable(userOf(r))
}

func (h pagesHost) SendFigure(w http.ResponseWriter, r *http.Request, name, title string, bytes int, build func() (viz.Figure, error)) error {
	return h.sendFigure(w, r, name, title, bytes, build)
}
