package server

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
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

// experiment returns the runs that an address names, if they are this lesson's.
func (s *Server) experiment(l lessons.Lesson, query url.Values) runList {
	list, err := s.findRuns(query)
	if err != nil || list == nil {
		return nil
	}
	specs, err := l.Specs(*list[0].Record.Spec.Seed)
	if err != nil || !slices.EqualFunc(specs, list, func(spec plan.Spec, run *runs.Run) bool {
		return form.Command(spec) == form.Command(run.Record.Given)
	}) {
		return nil
	}
	return list
}

func (s *Server) lessonPage(w http.ResponseWriter, r *http.Request, index int) {
	render(w, r, http.StatusOK, templates.Lesson(index, r.URL.Query(), s.experiment(lessons.All[index], r.URL.Query()), ""))
}

func (s *Server) startLesson(w http.ResponseWriter, r *http.Request, index int) {
	l, values, seed := lessons.All[index], r.PostForm, int64(1)
	typed, err := form.Spec(url.Values{"seed": values["seed"]})
	if err == nil {
		if typed.Seed != nil {
			seed = *typed.Seed
		}
		var drafts []*plan.Draft
		if drafts, err = l.Drafts(seed); err == nil {
			options := l.Options()
			options.User = userOf(r)
			values, err = s.startAll(r.Context(), drafts, options, values)
		}
	}
	if err != nil {
		render(w, r, statusOf(err, http.StatusBadRequest), templates.Lesson(index, values, nil, err.Error()))
		return
	}
	http.Redirect(w, r, "/lessons/"+l.Name+"?"+values.Encode()+"#experiment", http.StatusSeeOther)
}

func (s *Server) watchLesson(w http.ResponseWriter, r *http.Request, index int) {
	l := lessons.All[index]
	list := s.experiment(l, r.URL.Query())
	if list == nil {
		refuse(w, r, http.StatusNotFound, "This address names no experiment of this lesson.")
		return
	}
	s.streamPanel(w, r, func() any { return list.finished() }, func(url.Values) panel {
		var claims []lessons.Claim
		finished := list.finished()
		if finished && !slices.ContainsFunc(list, func(run *runs.Run) bool { return run.Status().State != runs.Done }) {
			claims = l.Claims(runs.Analyses(list))
		}
		return panel{slots: map[string]templ.Component{"claims": templates.Claims(claims, finished)}, finished: finished}
	})
}
