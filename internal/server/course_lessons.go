package server

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/form"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

func findLesson(r *http.Request) (index int, err error) {
	if _, index, found := lessons.Find(chi.URLParam(r, "name")); found {
		return index, nil
	}
	return 0, refuse(http.StatusNotFound, "There is no lesson of this name.")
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

func (s *Server) lessonPage(w http.ResponseWriter, r *http.Request, index int) error {
	return s.showLesson(w, r, index, r.URL.Query(), nil)
}

// showLesson shows the page that a query names. After a form's refusal, it also has what was typed there.
func (s *Server) showLesson(w http.ResponseWriter, r *http.Request, index int, query url.Values, problem error) error {
	l := lessons.All[index]
	asked, err := s.pollOf(l)
	if err != nil {
		return err
	}
	seed, err := seedIn(query)
	if err != nil { // a link with a bad seed has the first
		query.Del("seed")
	}
	page := templates.LessonPage{
		Lesson: l, Index: index, Query: query, Poll: asked, Experiment: s.experiment(l, query).Views(),
		Vote: s.voteOf(userOf(r), l.Name, asked), Seed: cmp.Or(r.PostForm.Get("seed"), query.Get("seed")),
	}
	page.Prediction = page.Vote
	if projected := asked.Withholds() && userOf(r).Teacher(); page.Vote < 0 && !projected {
		page.Prediction = choiceIn(l, cmp.Or(r.PostForm.Get("guess"), query.Get("guess"), cookieValue(r, predictionCookie)))
	}
	if l.Worked != nil && !asked.Withholds() {
		page.Worked = s.worked(l, seed)
	}
	return renderForm(w, r, problem, func(problem string) templ.Component { return templates.Lesson(page, problem) })
}

// workedClaims are for the cache.
type workedClaims struct{ claims []lessons.Claim }

func (*workedClaims) Bytes() int { return 1 << 10 }

func (s *Server) worked(l lessons.Lesson, seed int64) []lessons.Claim {
	worked, _ := s.claims.Get(fmt.Sprint(l.Name, " ", seed), func() (*workedClaims, error) { return &workedClaims{l.Worked(seed)}, nil })
	return worked.claims
}
