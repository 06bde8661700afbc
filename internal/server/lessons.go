package server

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/server/form"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

func lessonsPage(w http.ResponseWriter, r *http.Request) {
	render(w, r, http.StatusOK, templates.Lessons())
}

func withLesson(handle func(http.ResponseWriter, *http.Request, int)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if _, index, ok := lessons.Find(chi.URLParam(r, "name")); ok {
			handle(w, r, index)
			return
		}
		refuse(w, r, http.StatusNotFound, "There is no lesson of this name.")
	}
}

// predictionCookie is set by a lesson's page, for its own path. It keeps a reader's choice when the address is the teacher's.
const predictionCookie = "gradlab_prediction"

// choiceIn returns the index of one of a lesson's choices, or -1.
func choiceIn(l lessons.Lesson, text string) int {
	if choice, err := strconv.Atoi(text); err == nil && choice >= 0 && choice < len(l.Choices) {
		return choice
	}
	return -1
}

func seedIn(values url.Values) (int64, error) {
	typed, err := form.Spec(url.Values{"seed": values["seed"]})
	if err != nil || typed.Seed == nil {
		return 1, err
	}
	return *typed.Seed, nil
}

func (s *Server) lessonPage(w http.ResponseWriter, r *http.Request, index int) {
	s.showLesson(w, r, index, r.URL.Query(), nil)
}

func (s *Server) showLesson(w http.ResponseWriter, r *http.Request, index int, query url.Values, problem error) {
	l := lessons.All[index]
	poll, err := s.pollOf(l)
	if err != nil {
		fail(w, r, err)
		return
	}
	page := templates.LessonPage{Lesson: l, Index: index, Query: query, Poll: poll, Experiment: s.experiment(l, query), Vote: s.voteOf(r, l, poll)}
	page.Prediction = page.Vote
	if page.Vote < 0 {
		page.Prediction = choiceIn(l, cmp.Or(query.Get("guess"), cookieValue(r, predictionCookie)))
	}
	if l.Worked != nil && !poll.Withholds() {
		seed, _ := seedIn(query) // a link with a bad seed has the first
		page.Worked = s.worked(l, seed)
	}
	renderForm(w, r, problem, func(problem string) templ.Component { return templates.Lesson(page, problem) })
}

// workedClaims are for the cache.
type workedClaims struct{ claims []lessons.Claim }

func (*workedClaims) Bytes() int { return 1 << 10 }

func (s *Server) worked(l lessons.Lesson, seed int64) []lessons.Claim {
	worked, _ := s.claims.Get(fmt.Sprint(l.Name, " ", seed), func() (*workedClaims, error) { return &workedClaims{l.Worked(seed)}, nil })
	return worked.claims
}
