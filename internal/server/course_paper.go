package server

import (
	"cmp"
	"context"
	"net/http"
	"sync"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/teach/paper"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) routePaper(r router) {
	costly := r.With(s.costly)
	forms := costly.With(parseForm)
	r.Get("/paper", paperPage)
	forms.With(teacherOnly).Post("/paper", s.controlPaper)
	costly.Get("/api/paper/figures/{plot}.{format}", s.paperFigure)
}

// latestReproduction is the server's. It has one at a time.
type latestReproduction struct {
	mu           sync.Mutex
	reproduction *paper.Reproduction
	stop         context.CancelFunc
}

func (p *latestReproduction) progress() (*paper.Progress, paper.Report) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.reproduction == nil {
		return nil, paper.Report{}
	}
	progress, report := p.reproduction.Progress()
	return &progress, report
}

func paperPage(w http.ResponseWriter, r *http.Request) error {
	return render(w, r, http.StatusOK, templates.Paper(r.URL.Query()))
}

// controlPaper stops any reproduction under way, and starts the one asked for.
func (s *Server) controlPaper(w http.ResponseWriter, r *http.Request) error {
	p, setting := &s.paper, r.PostForm.Get("setting")
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stop != nil {
		p.stop()
	}
	if setting == "quick" || setting == "full" {
		rows := func(name string) (*datasets.Dataset, error) { return s.library.Rows(account.User{}, name) }
		reproduction, err := paper.New(paper.Options{Quick: setting == "quick", Rows: rows})
		if err != nil {
			return badRequest(err)
		}
		ctx, stop := context.WithCancel(s.closing)
		p.reproduction, p.stop = reproduction, stop
		runner := func(ctx context.Context, draft *plan.Draft, started, ranked func(*analysis.Analysis)) error {
			return s.runs.Rank(ctx, draft, host.Options{}, started, ranked)
		}
		s.background.Go(func() { _ = reproduction.Run(ctx, runner) }) // its progress carries any failure to the page
	}
	return redirect(w, r, "/paper")
}

func (s *Server) watchPaper(w http.ResponseWriter, r *http.Request) error {
	return s.stream(w, r, live.Paper(s.paper.progress).Serve)
}

func (s *Server) paperFigure(w http.ResponseWriter, r *http.Request) error {
	var names []string
	for _, card := range templates.PaperCards {
		names = append(names, card.Name)
	}
	index, err := chosenFigure(r, names...)
	if err != nil {
		return err
	}
	_, report := s.paper.progress()
	figure := live.PaperFigure(names[index], report, r.URL.Query())
	return s.sendFigure(w, r, "paper-"+cmp.Or(figure.Name, names[index]), cmp.Or(figure.Title, templates.PaperCards[index].Title), 0, func() (viz.Figure, error) {
		return figure.Figure, nil
	})
}
