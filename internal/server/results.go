package server

import (
	"bytes"
	"cmp"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/intake"
	"gradlab/internal/runs"
	"gradlab/internal/summary"
)

const csvType = "text/csv; charset=utf-8"

// chooseSampler returns the one that the fields name, or else the run's source, and says in the headers how far to
// trust it. If it has no draws to give, it answers and returns nil.
func chooseSampler(w http.ResponseWriter, r *http.Request, run *runs.Run, fields url.Values) *summary.Sampler {
	s := run.Record.Find(cmp.Or(fields.Get("sampler"), run.Record.Judge(summary.Seconds).Source().Label))
	switch {
	case s == nil:
		refuse(w, r, http.StatusBadRequest, "sampler: this run has none with that label")
	case s.Analysis() == nil:
		refuse(w, r, http.StatusConflict, "this sampler is still running; wait for it, or stop the run")
	case s.Kept() == 0:
		refuse(w, r, http.StatusConflict, summary.ErrNoDraws.Error())
	default:
		standing := s.Standing()
		w.Header().Set("X-Gradlab-Sampler", mime.QEncoding.Encode("utf-8", s.Label))
		w.Header().Set("X-Gradlab-Posterior", standing.Posterior)
		w.Header().Set("X-Gradlab-Reliable", strconv.FormatBool(standing.Reliable))
		if !standing.Reliable {
			w.Header().Set("X-Gradlab-Warning", mime.QEncoding.Encode("utf-8", standing.Warning()))
		}
		return s
	}
	return nil
}

func samplerFile(suffix, mediaType string, write func(*summary.Sampler, io.Writer) error) runHandler {
	return func(w http.ResponseWriter, r *http.Request, run *runs.Run) {
		if s := chooseSampler(w, r, run, r.URL.Query()); s != nil {
			download(w, s.Label+suffix, mediaType, func(w io.Writer) error { return write(s, w) })
		}
	}
}

var (
	posteriorFile = samplerFile("-posterior.csv", csvType, (*summary.Sampler).WritePosterior)
	drawsFile     = samplerFile(".csv", csvType, (*summary.Sampler).WriteDraws)
	stanFile      = samplerFile("-draws.zip", "application/zip", func(s *summary.Sampler, w io.Writer) error { return summary.WriteStanZip(w, s) })
)

func (s *Server) newRows(r *http.Request, data *datasets.Dataset) (rows datasets.NewRows, fields url.Values, err error) {
	file, fields, err := receiveFile(r)
	if err != nil {
		return rows, nil, err
	}
	defer s.turnToRead(file)()
	recipe, err := intake.RecipeOf(fields)
	if err != nil {
		return rows, nil, err
	}
	t, err := table.Read(bytes.NewReader(file.Content), data.Reading(recipe.Options))
	if err == nil {
		rows, err = data.NewRowsOf(t)
	}
	return rows, fields, err
}

func (s *Server) predictionsFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	rows, fields, err := s.newRows(r, run.Record.Data)
	if err != nil {
		badRequest(w, r, err)
	} else if chosen := chooseSampler(w, r, run, fields); chosen != nil {
		download(w, chosen.Label+"-predictions.csv", csvType, func(w io.Writer) error { return chosen.WritePredictions(w, rows) })
	}
}
