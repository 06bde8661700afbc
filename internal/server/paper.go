package server

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/a-h/templ"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/teach/paper"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// reproduction is the server's latest reproduction of the paper. It has one at a time.
type reproduction struct {
	mu   sync.Mutex
	job  *paper.Job
	stop context.CancelFunc
}

func (p *reproduction) progress() (*paper.Progress, paper.Report) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.job == nil {
		return nil, paper.Report{}
	}
	progress, report := p.job.Progress()
	return &progress, report
}

func paperPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Paper(r.URL.Query()))
}

// controlPaper stops any reproduction under way, and starts the one asked for.
func (s *Server) controlPaper(w http.ResponseWriter, r *http.Request) {
	p, setting := &s.paper, r.PostForm.Get("setting")
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stop != nil {
		p.stop()
	}
	if setting == "quick" || setting == "full" {
		rows := func(name string) (*datasets.Dataset, error) { return s.library.Rows(account.User{}, name) }
		job, err := paper.New(s.runs, paper.Options{Quick: setting == "quick", Rows: rows})
		if err != nil {
			badRequest(w, r, err)
			return
		}
		ctx, stop := context.WithCancel(s.closing)
		p.job, p.stop = job, stop
		s.background.Go(func() { _ = job.Run(ctx) }) // its progress carries any failure to the page
	}
	http.Redirect(w, r, "/paper", http.StatusSeeOther)
}

func (s *Server) watchPaper(w http.ResponseWriter, r *http.Request) {
	version := func() any {
		if progress, _ := s.paper.progress(); progress == nil || progress.Finished {
			return progress
		}
		return time.Now().Unix()
	}
	s.streamPanel(w, r, version, func(view url.Values) panel {
		progress, report := s.paper.progress()
		p := panel{
			slots:   map[string]templ.Component{"progress": templates.PaperProgress(progress), "tables": templates.PaperTables(report)},
			figures: map[string]viz.Figure{}, finished: progress != nil && progress.Finished,
		}
		for _, card := range templates.PaperCards {
			p.figures[card.Name] = paperFigureNamed(card.Name, report, view).Figure
		}
		return p
	})
}

func paperFigureNamed(name string, report paper.Report, view url.Values) paper.Figure {
	for _, figure := range report.Figures {
		if figure.Name == name || figure.Name == name+"-"+templates.PaperDataset().Value(view) {
			return figure
		}
	}
	return paper.Figure{Figure: viz.Figure{Empty: "A reproduction draws this when it gets here.", Alt: "Not drawn yet."}}
}

func (s *Server) paperFigure(w http.ResponseWriter, r *http.Request) {
	var names []string
	for _, card := range templates.PaperCards {
		names = append(names, card.Name)
	}
	index, found := chosenFigure(w, r, names...)
	if !found {
		return
	}
	_, report := s.paper.progress()
	figure := paperFigureNamed(names[index], report, r.URL.Query())
	s.sendFigure(w, r, "paper-"+cmp.Or(figure.Name, names[index]), cmp.Or(figure.Title, templates.PaperCards[index].Title), 0, func() (viz.Figure, error) {
		return figure.Figure, nil
	})
}
