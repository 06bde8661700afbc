package stateless

import (
	"errors"
	"net/http"
	"net/url"
	"sync"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/cache"
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/race"
	"gradlab/internal/server/reply"
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/poll"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// errElsewhere has the page ask again, of a program or a server that has a store.
var errElsewhere = reply.Refuse(http.StatusMisdirectedRequest, "this takes the whole dashboard")

// alone is the Host of one visitor, who has the built-in data sets and nothing stored.
type alone struct {
	*Pages
	priors *cache.Cache[*model.Prior]
	// stages has a *live.Stage for each name that a page gave itself.
	stages sync.Map
}

// Alone serves the routes with no server behind them, and the stage and the lessons as far as they need no store.
// To anything else it answers with the status 421. For a figure's file, that answer has the figure as JSON, and
// its Location says where to post it.
func Alone(course lessons.Course) http.Handler {
	const priorBytes = 12 << 20
	a := &alone{priors: cache.New[*model.Prior](priorBytes)}
	a.Pages = New(a)
	a.Course = course
	mux := chi.NewRouter()
	mux.NotFound(serveAlone(errElsewhere.Send))
	mux.MethodNotAllowed(serveAlone(errElsewhere.Send))
	for _, route := range append(a.Routes(), []Route{
		{Method: http.MethodGet, Pattern: "/api/stage/ws", Handle: a.watchStage},
		{Method: http.MethodGet, Pattern: "/api/stage/figures/{plot}.{format}", Handle: a.stageFigure},
		{Method: http.MethodGet, Pattern: "/lessons/{name}", Handle: reply.With(a.FindLesson, a.lessonPage)},
		{Method: http.MethodPost, Pattern: "/lessons/{name}", Handle: reply.With(a.FindLesson, a.answerLesson)},
	}...) {
		mux.Method(route.Method, route.Pattern, serveAlone(route.Handle))
	}
	return mux
}

func serveAlone(handle reply.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := error(errElsewhere)
		if query := r.URL.Query(); !query.Has("run") && !datasets.IsOwn(query.Get("dataset")) {
			err = handle(w, r)
		}
		if err == nil {
			return
		}
		refusal, refused := errors.AsType[reply.Refusal](err)
		if !refused {
			refusal = reply.Refuse(http.StatusInternalServerError, err.Error())
		}
		_ = refusal.Send(w, r) // it has no error of its own
	}
}

func (*alone) Do(r *http.Request, work func(turn.Yield) error) error {
	return race.Protect(func() error { return work(turn.Until(r.Context())) })
}

func (*alone) Catalogue(*http.Request) ([]datasets.Info, error) { return datasets.Catalogue, nil }

// SendFigure leaves the drawing to others, since its fonts would double the size of the program.
func (*alone) SendFigure(w http.ResponseWriter, r *http.Request, name, title string, _ int, build func() (viz.Figure, error)) error {
	figure, err := build()
	if err != nil {
		return err
	}
	w.Header().Set("Location", "/figure?"+url.Values{"name": {name}, "title": {title}, "format": {chi.URLParam(r, "format")}}.Encode())
	return reply.JSON(w, http.StatusMisdirectedRequest, figure.JSON())
}

func (a *alone) lessonPage(w http.ResponseWriter, r *http.Request, index int) error {
	return reply.Page(w, r, http.StatusOK, templates.Lesson(a.Lesson(r, index, r.URL.Query(), poll.Poll{}), ""))
}

func (a *alone) answerLesson(w http.ResponseWriter, r *http.Request, index int) error {
	l := a.Course[index]
	if l.Experiment != nil || r.ParseForm() != nil {
		return errElsewhere
	}
	values := LessonValues(r)
	values.Del("press") // a repeat starts nothing
	if _, err := SeedIn(values); err != nil {
		values.Del("seed")
		return reply.Page(w, r, http.StatusBadRequest, templates.Lesson(a.Lesson(r, index, values, poll.Poll{}), err.Error()))
	}
	return ToExperiment(w, r, l, Answered(values))
}
