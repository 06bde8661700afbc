package server

import (
	"net/http"
	"net/url"

	"github.com/a-h/templ"

	"gradlab/internal/server/reply"
	"gradlab/internal/teach/glossary"
	"gradlab/web/templates"
)

func (s *Server) lessonPage(w http.ResponseWriter, r *http.Request, index int) error {
	return s.showLesson(w, r, index, r.URL.Query(), nil)
}

// showLesson shows the page that a query names. After a form's refusal, it also has what was typed there.
func (s *Server) showLesson(w http.ResponseWriter, r *http.Request, index int, query url.Values, problem error) error {
	l := s.config.Course[index]
	asked, err := s.pollOf(l)
	if err != nil {
		return err
	}
	page := s.pages.Lesson(r, index, query, asked)
	page.Experiment, page.Vote = s.experiment(l, query).Views(), s.voteOf(userOf(r), l.PollKey, asked)
	if projected := asked.Withholds() && userOf(r).Teacher(); page.Vote >= 0 || projected {
		page.Prediction = page.Vote
	}
	return renderForm(w, r, problem, func(problem string) templ.Component { return templates.Lesson(page, problem) })
}

// glossaryEntries is asked for by every page, under an address that changes when they do.
func glossaryEntries(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Cache-Control", "private, max-age=31536000")
	return reply.JSON(w, http.StatusOK, glossary.All)
}
