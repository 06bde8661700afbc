package server

import (
	"crypto/rand"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/report"
	"gradlab/internal/server/upload"
	"gradlab/internal/turn"
	"gradlab/web/templates"
)

// mostHeaderBytes keeps two such headers within what proxies allow.
const mostHeaderBytes = 1700

// sendList puts as many percent-encoded items in a header as fit, and then the mark that some are missing, if there is one.
func sendList(w http.ResponseWriter, header string, items []string, separator, cutMark string) {
	var list string
	for _, item := range items {
		next := url.PathEscape(item) + separator
		if len(list)+len(next) > mostHeaderBytes {
			list += url.PathEscape(cutMark)
			break
		}
		list += next
	}
	if list != "" {
		w.Header().Set(header, strings.TrimSuffix(list, separator))
	}
}

// sendSheets lists those that there are to choose from.
func sendSheets(w http.ResponseWriter, sheets []string) {
	if len(sheets) > 1 {
		sendList(w, "X-Gradlab-Sheets", sheets, ",", "")
	}
}

func withoutFlags(notes []string) (shown []string) {
	for _, note := range notes {
		shown = append(shown, templates.WithoutFlags(note))
	}
	return shown
}

// readNewRows says in the headers how it read them, and which sheets their file has, even if it is refused.
func readNewRows(w http.ResponseWriter, of *plan.Plan, content []byte, fields url.Values, budget turn.Budget) (datasets.NewRows, error) {
	recipe, err := intake.RecipeOf(fields)
	if err != nil {
		return datasets.NewRows{}, err
	}
	rows, t, err := intake.ReadNewRows(budget, content, of.Data, of.NeedsInput, recipe.Options)
	if failure, refused := errors.AsType[*table.Failure](err); refused {
		sendSheets(w, failure.Sheets)
		if advice := templates.WithoutFlags(err.Error()); advice != err.Error() {
			failure.Cause = errors.New(advice)
		}
		failure.Notes = withoutFlags(failure.Notes)
	} else if err == nil {
		sendSheets(w, t.Sheets)
		sendList(w, "X-Gradlab-Notes", withoutFlags(t.Notes), "%20", "…")
	}
	return rows, err
}

func (s *Server) predictionsFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	sent, fields, err := upload.Table(r, userOf(r))
	if err != nil {
		return badRequest(err)
	}
	out := &fileWriter{ResponseWriter: w}
	err = s.runs.Do(r.Context(), userOf(r), smallWork, func(job *host.Job) error {
		budget := job.Budget()
		rows, err := readNewRows(w, run.Record.Plan, sent.Content, fields, budget)
		if err != nil {
			return err
		}
		chosen, err := chooseSampler(w, run, fields)
		if err != nil {
			return err
		}
		budget.Take(chosen.Fit().PredictionBytes())
		if fields.Has("draw") {
			forecast, err := chosen.Fit().Forecast(rows, job.Yield)
			if err != nil {
				return err
			}
			id := strings.ToLower(rand.Text()[:12])
			run.Analysis.Forecasts.Add(id, forecast)
			w.Header().Set("X-Gradlab-Forecast", id)
		}
		out.file = file{name: chosen.Label + "-predictions.csv", mediaType: csvType, write: func(w io.Writer, yield turn.Yield) error {
			return report.WritePredictions(w, chosen, rows, yield)
		}}
		return out.writeAs(job)
	})
	if out.file.write == nil { // it got no further than the input
		err = badRequest(err)
	}
	return out.finish(err)
}
