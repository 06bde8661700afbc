package server

import (
	"cmp"
	"net/http"

	"gradlab/internal/live"
	"gradlab/internal/store"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

func (s *Server) rowsOf(list live.RunList) (rows []store.RunRow, err error) {
	for _, run := range list {
		row, err := s.store.Run(run.ID())
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (s *Server) comparePage(w http.ResponseWriter, r *http.Request) error {
	list, err := s.findRuns(r.URL.Query())
	if err != nil {
		return refuse(statusOf(err, http.StatusNotFound), "This comparison cannot be shown: "+err.Error()+".")
	}
	rows, err := s.rowsOf(list)
	if err != nil {
		return err
	}
	var compared []templates.Compared
	for _, row := range rows {
		compared = append(compared, templates.Compared{ID: row.ID, Title: cmp.Or(row.Name, row.Title)})
	}
	return render(w, r, http.StatusOK, templates.Compare(compared, live.Differences(list), r.URL.Query()))
}

func (s *Server) comparison(list live.RunList) (live.Panel, error) {
	rows, err := s.rowsOf(list)
	var rowKeys []string
	for _, row := range rows {
		rowKeys = append(rowKeys, row.Data)
	}
	return live.Comparison(list, rowKeys), err
}

func (s *Server) watchComparison(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	panel, err := s.comparison(list)
	if err != nil {
		return err
	}
	return s.stream(w, r, panel.Serve)
}

func (s *Server) comparisonFigure(w http.ResponseWriter, r *http.Request, list live.RunList) error {
	if _, err := chosenFigure(r, "ranking"); err != nil {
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
