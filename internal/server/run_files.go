package server

import (
	"cmp"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"

	"github.com/go-chi/chi/v5"

	"gradlab/internal/analysis"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/phrase"
	"gradlab/internal/predict"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/report/tables"
	"gradlab/internal/server/reply"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

const csvType = "text/csv; charset=utf-8"

func refuseFailed(failure error) error {
	return reply.Refuse(http.StatusConflict, "this file cannot be made, since the run failed: "+failure.Error())
}

// chooseSampler returns the one that the fields name, or else the run's source, and says in the headers how far to
// trust it. It refuses one that has no draws to give.
func chooseSampler(w http.ResponseWriter, run *host.Run, fields url.Values) (*analysis.Sampler, error) {
	s := run.Analysis.Find(cmp.Or(fields.Get("sampler"), run.Analysis.Judge(judge.Seconds).Source().Label))
	switch now := run.Status(); {
	case s == nil:
		return nil, reply.Refuse(http.StatusBadRequest, "sampler: this run has none with that label")
	case s.Final() == nil && now.Failure != nil:
		return nil, refuseFailed(now.Failure)
	case s.Awaited():
		return nil, reply.Refuse(http.StatusConflict, "this entry's draws are still coming; wait for them, or end it")
	case s.Final() == nil && now.State == race.Paused:
		return nil, reply.Refuse(http.StatusConflict, "this run is paused; resume it and wait, or stop it")
	case s.Final() == nil:
		return nil, reply.Refuse(http.StatusConflict, "this sampler is still running; wait for it, or stop the run")
	case s.Kept() == 0:
		return nil, reply.Refuse(http.StatusConflict, predict.ErrNoDraws.Error())
	}
	standing := s.Standing()
	if standing.Outside && standing.Doubt.Disqualifies() && fields.Get("sampler") == "" {
		return nil, reply.Refuse(http.StatusConflict, standing.Warning()+". No other entry has draws, so name it as the sampler if you want its files")
	}
	w.Header().Set("X-Gradlab-Sampler", mime.QEncoding.Encode("utf-8", s.Label))
	w.Header().Set("X-Gradlab-Posterior", standing.Posterior)
	w.Header().Set("X-Gradlab-Reliable", strconv.FormatBool(standing.Reliable))
	if !standing.Reliable {
		w.Header().Set("X-Gradlab-Warning", mime.QEncoding.Encode("utf-8", standing.Warning()))
	}
	return s, nil
}

// sendSamplerFile sends the file that is made of the sampler that the query chooses.
func (s *Server) sendSamplerFile(w http.ResponseWriter, r *http.Request, run *host.Run, of func(*analysis.Sampler) file) error {
	chosen, err := chooseSampler(w, run, r.URL.Query())
	if err != nil {
		return err
	}
	return s.sendComputed(w, r, of(chosen))
}

func (s *Server) posteriorFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	return s.sendSamplerFile(w, r, run, func(chosen *analysis.Sampler) file {
		return file{chosen.Label + "-posterior.csv", csvType, chosen.Fit().PosteriorBytes(), func(w io.Writer, yield turn.Yield) error {
			return report.WritePosterior(w, chosen, yield)
		}}
	})
}

func (s *Server) effectsFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	if err := report.CheckEffects(run.Record.Data); err != nil {
		return badRequest(err)
	}
	return s.sendSamplerFile(w, r, run, func(chosen *analysis.Sampler) file {
		return file{chosen.Label + "-effects.csv", csvType, chosen.Fit().AnswerBytes(0), func(w io.Writer, yield turn.Yield) error {
			return report.WriteEffects(w, chosen, yield)
		}}
	})
}

func (s *Server) drawsFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	return s.sendSamplerFile(w, r, run, func(chosen *analysis.Sampler) file {
		return file{chosen.Label + ".csv", csvType, report.DrawsBytes(chosen), func(w io.Writer, _ turn.Yield) error {
			return report.WriteDraws(w, chosen)
		}}
	})
}

func (s *Server) stanFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	return s.sendSamplerFile(w, r, run, func(chosen *analysis.Sampler) file {
		return file{chosen.Label + "-draws.zip", "application/zip", report.DrawsBytes(chosen), func(w io.Writer, _ turn.Yield) error {
			return report.WriteStanZip(w, chosen)
		}}
	})
}

func (s *Server) reportFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	row, err := s.store.Run(run.ID)
	if err != nil {
		return err
	}
	switch now := run.Status(); {
	case now.Failure != nil:
		return refuseFailed(now.Failure)
	case !now.Finished:
		return reply.Refuse(http.StatusConflict, "a report needs a run that has finished; wait for it, or stop it")
	}
	page, release := s.runPages.acquire(run)
	defer release()
	board := page.Board()
	awaitTruth(r.Context(), run, board)
	repetition := form.Repeat(run.Record, true)
	subject := report.Subject{
		Board: board, Name: cmp.Or(row.Name, row.Title),
		Command: repetition.Command + board.Data.Flags, CommandHint: templates.CommandHint(run.Record) + " " + repetition.Promise,
	}
	for _, note := range board.Data.AllNotes() {
		subject.Notes = append(subject.Notes, templates.WithoutFlags(note))
	}
	return s.sendComputed(w, r, file{
		name: board.Data.Name + "-report.html", mediaType: "text/html; charset=utf-8", bytes: board.Bytes() + canvasBytes,
		write: func(w io.Writer, yield turn.Yield) error {
			return report.WriteHTML(r.Context(), w, subject, r.URL.Query(), yield)
		},
	})
}

func rankingFile(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	per, extension := r.URL.Query().Get("per"), chi.URLParam(r, "format")
	// The tables were released with seconds for any other name.
	if extension == "json" && per != "" && judge.CostNamed(per).Name != per {
		return reply.Refuse(http.StatusBadRequest, "per: it must be "+phrase.Or(viz.CostControl().Options))
	}
	for _, format := range tables.Formats {
		if format.Extension == extension {
			out := &fileWriter{ResponseWriter: w, file: file{name: run.Record.Data.Name + "-ranking." + format.Extension, mediaType: format.MediaType}}
			return out.finish(format.Write(out, run.Analysis.Judge(judge.CostNamed(per))))
		}
	}
	return reply.Refuse(http.StatusNotFound, "the ranking comes as csv, md, tex or json")
}
