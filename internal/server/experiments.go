package server

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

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

func (s *Server) startLesson(w http.ResponseWriter, r *http.Request, index int) {
	l := lessons.All[index]
	values, err := s.startExperiment(r, l)
	if err != nil {
		s.showLesson(w, r, index, values, err)
		return
	}
	http.Redirect(w, r, "/lessons/"+l.Name+"?"+values.Encode()+"#experiment", http.StatusSeeOther)
}

var errWithheld = errors.New("the class is on this question; its experiment waits until the teacher reveals the answer")

// startExperiment returns the query of the page that shows it.
func (s *Server) startExperiment(r *http.Request, l lessons.Lesson) (url.Values, error) {
	values := r.PostForm
	poll, err := s.pollOf(l)
	if err != nil {
		return values, err
	} else if poll.Withholds() && !userOf(r).Teacher() {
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
	options := l.Options()
	options.User = userOf(r)
	return s.startAll(r.Context(), drafts, options, values)
}

func (s *Server) watchLesson(w http.ResponseWriter, r *http.Request, index int) {
	l := lessons.All[index]
	list := s.experiment(l, r.URL.Query())
	if list == nil {
		refuse(w, r, http.StatusNotFound, "This address names no experiment of this lesson.")
		return
	}
	withheld := func() bool {
		poll, err := s.pollOf(l)
		return err != nil || poll.Withholds()
	}
	s.streamPanel(w, r, func() any { return []bool{list.finished(), withheld()} }, func(url.Values) panel {
		var claims []lessons.Claim
		finished := list.finished() && !withheld()
		if finished && !slices.ContainsFunc(list, func(run *runs.Run) bool { return run.Status().State != runs.Done }) {
			claims = l.Claims(runs.Analyses(list))
		}
		return panel{slots: map[string]templ.Component{"claims": templates.Claims(claims, finished)}, finished: finished}
	})
}
