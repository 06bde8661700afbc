package server

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strconv"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/form"
	"gradlab/internal/live"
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

func (s *Server) showLesson(w http.ResponseWriter, r *http.Request, index int, query url.Values, problem error) error {
	l := lessons.All[index]
	asked, err := s.pollOf(l)
	if err != nil {
		return err
	}
	page := templates.LessonPage{Lesson: l, Index: index, Query: query, Poll: asked, Experiment: s.experiment(l, query).Views(), Vote: s.voteOf(r, l, asked)}
	page.Prediction = page.Vote
	if page.Vote < 0 {
		page.Prediction = choiceIn(l, cmp.Or(query.Get("guess"), cookieValue(r, predictionCookie)))
	}
	if l.Worked != nil && !asked.Withholds() {
		seed, _ := seedIn(query) // a link with a bad seed has the first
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

// experiment returns the runs that an address names, if they are this lesson's.
func (s *Server) experiment(l lessons.Lesson, query url.Values) live.RunList {
	if list, err := s.findRuns(query); err == nil && live.IsExperiment(l, list) {
		return list
	}
	return nil
}

func (s *Server) startLesson(w http.ResponseWriter, r *http.Request, index int) error {
	l := lessons.All[index]
	values, err := s.startExperiment(r, l)
	if err != nil {
		return s.showLesson(w, r, index, values, err)
	}
	return redirect(w, r, "/lessons/"+l.Name+"?"+values.Encode()+"#experiment")
}

var errWithheld = errors.New("the class is on this question; its experiment waits until the teacher reveals the answer")

// startExperiment returns the query of the page that shows it.
func (s *Server) startExperiment(r *http.Request, l lessons.Lesson) (url.Values, error) {
	values := r.PostForm
	asked, err := s.pollOf(l)
	if err != nil {
		return values, err
	} else if asked.Withholds() && !userOf(r).Teacher() {
		return values, errWithheld
	}
	seed, err := seedIn(values)
	if err != nil {
		return values, err
	}
	if l.Experiment == nil {
		maps.DeleteFunc(values, func(_ string, given []string) bool { return given[0] == "" })
		values.Set("answer", "on")
		return values, nil
	}
	drafts, err := l.Drafts(seed)
	if err != nil {
		return values, err
	}
	return s.startAll(r.Context(), drafts, userOf(r), l.Sweeps, values)
}

func (s *Server) watchLesson(w http.ResponseWriter, r *http.Request, index int) error {
	l := lessons.All[index]
	list := s.experiment(l, r.URL.Query())
	if list == nil {
		return refuse(http.StatusNotFound, "This address names no experiment of this lesson.")
	}
	withheld := func() bool {
		asked, err := s.pollOf(l)
		return err != nil || asked.Withholds()
	}
	return s.stream(w, r, live.Claims(l, list, withheld).Serve)
}
