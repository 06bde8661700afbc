package server

import (
	"cmp"
	"errors"
	"net/http"
	"slices"

	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/store"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// comparedOf names some runs. Their rowKeys are equal where they are on the same rows.
func (s *Server) comparedOf(list live.RunList) (compared []templates.Compared, rowKeys []string, err error) {
	for _, run := range list {
		row, err := s.store.Run(run.ID())
		if err != nil {
			return nil, nil, err
		}
		compared, rowKeys = append(compared, templates.Compared{ID: row.ID, Title: cmp.Or(row.Name, row.Title)}), append(rowKeys, row.Data)
	}
	return compared, rowKeys, nil
}

// comparePage leaves out runs that have been deleted, and says so.
func (s *Server) comparePage(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	named := splitIDs(query["run"])
	if len(named) > templates.MostCompared {
		return reply.Page(w, r, http.StatusBadRequest, templates.TooManyToCompare(named))
	}
	query["run"] = slices.DeleteFunc(slices.Clone(named), func(id string) bool {
		_, err := s.store.Run(id)
		return errors.Is(err, store.ErrNotFound)
	})
	list, err := s.findRuns(query)
	if err == nil && len(list) == 0 && len(named) > 0 {
		err = errRunsGone
	}
	if err != nil {
		return reply.Refuse(statusOf(err, http.StatusNotFound), "This comparison cannot be shown: "+err.Error()+".")
	}
	page := templates.Comparison{Differences: live.Differences(list), Analyses: list.Analyses(), Gone: len(named) - len(list)}
	for _, run := range page.Analyses {
		page.Samplers += len(run.Samplers)
	}
	if page.Runs, _, err = s.comparedOf(list); err != nil {
		return err
	}
	return reply.Page(w, r, http.StatusOK, templates.Compare(page, query))
}

func (s *Server) comparison(list live.RunList) (live.Panel, error) {
	compared, rowKeys, err := s.comparedOf(list)
	return live.Comparison(list, compared, rowKeys), err
}

func (s *Server) watchComparison(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	panel, err := s.comparison(list)
	if err != nil {
		return err
	}
	return s.stream(w, r, panel.Serve)
}

func (s *Server) comparisonFigure(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	if _, err := stateless.ChosenFigure(r, "ranking"); err != nil {
		return err
	}
	return s.sendFigure(w, r, "comparison", "Every score", 0, func() (viz.Figure, error) {
		panel, err := s.comparison(list)
		if err != nil {
			return viz.Figure{}, err
		}
		return panel.Build(r.URL.Query()).Figures["ranking"], nil
	})
}
