package stateless

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strconv"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/form"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/poll"
	"gradlab/web/templates"
)

// FindLesson returns the place of the one that a route's {name} asks for.
func (p *Pages) FindLesson(r *http.Request) (index int, err error) {
	if _, index, found := p.Course.Find(chi.URLParam(r, "name")); found {
		return index, nil
	}
	return 0, reply.Refuse(http.StatusNotFound, "There is no lesson of this name.")
}

// predictionCookie is set by a lesson's page, for its own path. It keeps a reader's choice when the address is the teacher's.
const predictionCookie = "gradlab_prediction"

// ChoiceIn returns the index of one of a lesson's choices, or -1.
func ChoiceIn(l lessons.Lesson, text string) int {
	if choice, err := strconv.Atoi(text); err == nil && choice >= 0 && choice < len(l.Choices) {
		return choice
	}
	return -1
}

// SeedIn returns the seed that a lesson's address or form has, or else the first.
func SeedIn(values url.Values) (int64, error) {
	typed, err := form.Spec(url.Values{"seed": values["seed"]})
	if err != nil || typed.Seed == nil {
		return 1, err
	}
	return *typed.Seed, nil
}

// Lesson returns the page that a query names, without any runs or vote. After a form's refusal, it has what was typed there.
func (p *Pages) Lesson(r *http.Request, index int, query url.Values, asked poll.Poll) templates.LessonPage {
	l := p.Course[index]
	seed, err := SeedIn(query)
	if err != nil { // a link with a bad seed has the first
		query.Del("seed")
	}
	guess := cmp.Or(r.PostForm.Get("guess"), query.Get("guess"))
	if cookie, err := r.Cookie(predictionCookie); err == nil {
		guess = cmp.Or(guess, cookie.Value)
	}
	page := templates.LessonPage{
		Lesson: l, Course: p.Course, Index: index, Query: query, Poll: asked,
		Vote: -1, Prediction: ChoiceIn(l, guess), Seed: cmp.Or(r.PostForm.Get("seed"), query.Get("seed")),
	}
	if l.Worked != nil && !asked.Withholds() && !reply.Embeds(r) { // a picture alone would only wait for them
		worked, _ := p.claims.Get(fmt.Sprint(l.Name, " ", seed), func() (*workedClaims, error) { return &workedClaims{l.Worked(seed)}, nil })
		page.Worked = worked.claims
	}
	return page
}

// workedClaims are for the cache.
type workedClaims struct{ claims []lessons.Claim }

func (*workedClaims) Bytes() int { return 1 << 10 }

// LessonValues returns what a lesson's form has sent, with the page's sliders, which are in the request's own query.
func LessonValues(r *http.Request) url.Values {
	values := r.URL.Query()
	maps.Copy(values, r.PostForm)
	return values
}

// Answered returns the query that shows the answer of a lesson that has no experiment.
func Answered(values url.Values) url.Values {
	maps.DeleteFunc(values, func(_ string, given []string) bool { return given[0] == "" })
	values.Set("answer", "on")
	return values
}

// ToExperiment leads from a lesson's form to its outcome. The plots begin with the lesson's settings.
func ToExperiment(w http.ResponseWriter, r *http.Request, l lessons.Lesson, values url.Values) error {
	for name, first := range l.View {
		if !values.Has(name) {
			values[name] = first
		}
	}
	return reply.Redirect(w, r, "/lessons/"+l.Name+"?"+values.Encode()+"#experiment")
}
