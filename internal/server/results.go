package server

import (
	"bytes"
	"cmp"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/report"
	"gradlab/internal/runs"
)

const csvType = "text/csv; charset=utf-8"

// chooseSampler returns the one that the fields name, or else the run's source, and says in the headers how far to
// trust it. If it has no draws to give, it answers and returns nil.
func chooseSampler(w http.ResponseWriter, r *http.Request, run *runs.Run, fields url.Values) *analysis.Sampler {
	s := run.Analysis.Find(cmp.Or(fields.Get("sampler"), run.Analysis.Judge(analysis.Seconds).Source().Label))
	switch {
	case s == nil:
		refuse(w, r, http.StatusBadRequest, "sampler: this run has none with that label")
	case s.Final() == nil:
		refuse(w, r, http.StatusConflict, "this sampler is still running; wait for it, or stop the run")
	case s.Kept() == 0:
		refuse(w, r, http.StatusConflict, analysis.ErrNoDraws.Error())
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

func samplerFile(suffix, mediaType string, write func(io.Writer, *analysis.Sampler) error) runHandler {
	return func(w http.ResponseWriter, r *http.Request, run *runs.Run) {
		if s := chooseSampler(w, r, run, r.URL.Query()); s != nil {
			download(w, s.Label+suffix, mediaType, func(w io.Writer) error { return write(w, s) })
		}
	}
}

var (
	posteriorFile = samplerFile("-posterior.csv", csvType, report.WritePosterior)
	drawsFile     = samplerFile(".csv", csvType, report.WriteDraws)
	stanFile      = samplerFile("-draws.zip", "application/zip", func(w io.Writer, s *analysis.Sampler) error { return report.WriteStanZip(w, s) })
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
	t, err := table.Read(bytes.NewReader(file.Content), intake.ReadingFor(data, recipe.Options))
	if err == nil {
		rows, err = intake.NewRowsOf(data, t)
	}
	return rows, fields, err
}

func (s *Server) predictionsFile(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	rows, fields, err := s.newRows(r, run.Record.Data)
	if err != nil {
		badRequest(w, r, err)
	} else if chosen := chooseSampler(w, r, run, fields); chosen != nil {
		download(w, chosen.Label+"-predictions.csv", csvType, func(w io.Writer) error { return report.WritePredictions(w, chosen, rows) })
	}
}
