package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"gradlab/internal/account"
	"gradlab/internal/live"
	"gradlab/internal/race"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/store"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

// experiment returns the runs that an address names, if they are this lesson's.
func (s *Server) experiment(l lessons.Lesson, query url.Values) live.RunList {
	if list, err := s.findRuns(query); err == nil && live.IsExperiment(l, list) {
		return list
	}
	return nil
}

func (s *Server) startLesson(w http.ResponseWriter, r *http.Request, index int) error {
	l := s.config.Course[index]
	values, err := s.startExperiment(r, l)
	if err == nil {
		return stateless.ToExperiment(w, r, l, values)
	}
	query := r.URL.Query()
	if !errors.Is(err, errWithheld) && s.nameExperimentUnderWay(query, l, userOf(r)) {
		err = fmt.Errorf("your experiment is still going. Another was not started: %w", err)
	}
	return s.showLesson(w, r, index, query, err)
}

var errWithheld = errors.New("the class is on this question; its experiment waits until the teacher reveals the answer")

// startExperiment returns the query of the page that shows it.
func (s *Server) startExperiment(r *http.Request, l lessons.Lesson) (url.Values, error) {
	values := stateless.LessonValues(r)
	asked, err := s.pollOf(l)
	if err != nil {
		return nil, err
	} else if asked.Withholds() && !userOf(r).Teacher() {
		return nil, errWithheld
	}
	seed, err := stateless.SeedIn(values)
	if err != nil {
		return nil, err
	}
	if l.Experiment == nil {
		return stateless.Answered(values), nil
	}
	if asked.Withholds() {
		values.Set(templates.ExperimentShown, "on")
	}
	drafts, err := l.Drafts(seed)
	if err != nil {
		return nil, err
	}
	return s.startAll(r.Context(), drafts, userOf(r), l.Sweeps, values)
}

// nameExperimentUnderWay has a query name an experiment of this lesson that is still going, and says whether there is
// one. That is the query's own, or else the user's latest, which another tab may have started.
func (s *Server) nameExperimentUnderWay(query url.Values, l lessons.Lesson, user account.User) bool {
	const recent = 50
	if own := s.experiment(l, query); own != nil && !own.Finished() {
		return true
	}
	specs, _ := l.Specs(1) // only to count them
	rows, err := s.runs.List(store.Search{Owner: &user.ID, Limit: recent})
	if err != nil {
		return false
	}
	for ; len(specs) > 0 && len(rows) >= len(specs); rows = rows[1:] {
		var ids []string
		going := false
		for _, row := range slices.Backward(rows[:len(specs)]) { // an experiment's runs are stored together
			ids, going = append(ids, row.ID), going || !race.State(row.State).Ended()
		}
		if !going {
			continue
		}
		if list := s.experiment(l, url.Values{"run": ids}); list != nil {
			query["run"] = ids
			query.Set("seed", strconv.FormatInt(*list[0].Analysis().Spec.Seed, 10))
			return true
		}
	}
	return false
}

func (s *Server) watchLesson(w http.ResponseWriter, r *http.Request, index int) error {
	l := s.config.Course[index]
	list := s.experiment(l, r.URL.Query())
	if list == nil {
		return reply.Refuse(http.StatusNotFound, "This address names no experiment of this lesson.")
	} else if l.Claims == nil {
		return reply.Refuse(http.StatusNotFound, "This lesson makes no claims about its experiment.")
	}
	withheld := func() bool {
		asked, err := s.pollOf(l)
		return err != nil || asked.Withholds()
	}
	return s.stream(w, r, live.Claims(l, list, withheld).Serve)
}
