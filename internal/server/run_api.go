package server

import (
	"errors"
	"fmt"
	"io"
	"net/http"

	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/store"
	"gradlab/internal/turn"
)

func (s *Server) startJSON(r *http.Request) (*host.Run, error) {
	text, err := io.ReadAll(r.Body)
	if err != nil {
		return nil, err
	}
	spec, err := plan.ParseSpec(text)
	if err != nil {
		return nil, err
	}
	draft, err := s.check(r.Context(), userOf(r), spec)
	if err != nil {
		return nil, err
	}
	return s.runs.Start(r.Context(), draft, host.Options{User: userOf(r)})
}

func (s *Server) createRun(w http.ResponseWriter, r *http.Request) {
	run, err := s.startJSON(r)
	if err != nil {
		badRequest(w, r, err)
		return
	}
	w.Header().Set("Location", "/api/runs/"+run.ID)
	writeJSON(w, http.StatusCreated, map[string]string{"id": run.ID, "token": run.Token})
}

type runDescription struct {
	ID    string     `json:"id"`
	Name  string     `json:"name"`
	State race.State `json:"state"`
	live.Waiting
	// Iterations counts those done and planned, over all chains.
	Iterations      int              `json:"iterations"`
	TotalIterations int              `json:"total_iterations"`
	Pace            float64          `json:"pace"`
	Error           string           `json:"error,omitempty"`
	Result          *analysis.Result `json:"result"`
}

func (s *Server) describeRun(w http.ResponseWriter, r *http.Request, run *host.Run) {
	row, err := s.store.Run(run.ID)
	if err != nil {
		fail(w, r, err)
		return
	}
	status := hostedRun{run}.Status()
	d := runDescription{ID: run.ID, Name: row.Name, State: status.State, Waiting: status.Waiting, Pace: status.Pace}
	d.Iterations, d.TotalIterations = run.Record.Progress()
	const smallResult = 1 << 20
	ended := race.State(status.State).Ended()
	switch bytes := report.ResultBytes(run.Record.Plan); {
	case status.Failure != nil:
		d.Error = status.Failure.Error()
	case ended && bytes <= smallResult:
		d.Result = run.Analysis.Result()
	case ended:
		s.sendComputed(w, r, file{mediaType: "application/json", bytes: bytes, write: func(w io.Writer, _ turn.Yield) error {
			d.Result = run.Analysis.Result()
			return report.WriteJSON(w, d, d.Result)
		}})
		return
	}
	writeJSON(w, http.StatusOK, d)
}

func (s *Server) control(action func(*host.Run) error) http.HandlerFunc {
	return s.withRun(func(w http.ResponseWriter, r *http.Request, run *host.Run) {
		if err := action(run); err != nil {
			fail(w, r, err)
			return
		}
		s.describeRun(w, r, run)
	})
}

func (s *Server) resumeRun(w http.ResponseWriter, r *http.Request) {
	s.control(func(run *host.Run) error { return run.Resume(userOf(r)) })(w, r)
}

func (s *Server) setPace(w http.ResponseWriter, r *http.Request, run *host.Run) {
	var request struct {
		Pace *float64 `json:"pace"`
	}
	err := readJSON(r, &request)
	if err == nil && request.Pace == nil {
		err = errors.New("pace: is missing; it takes iterations a second, or 0 for no cap")
	}
	if err == nil {
		err = run.SetPace(*request.Pace)
	}
	if err != nil {
		badRequest(w, r, err)
		return
	}
	s.describeRun(w, r, run)
}

func (s *Server) extendRun(w http.ResponseWriter, r *http.Request, run *host.Run) {
	var request struct {
		Draws *int `json:"draws"`
	}
	err := readJSON(r, &request)
	if err == nil && request.Draws == nil {
		err = errors.New("draws: is missing")
	}
	if err != nil {
		badRequest(w, r, fmt.Errorf(`%w; send {"draws": N}, with the total that each chain is to have`, err))
		return
	}
	err = run.Extend(r.Context(), userOf(r), *request.Draws)
	switch {
	case errors.Is(err, store.ErrNotFound):
		fail(w, r, err)
	case err != nil:
		badRequest(w, r, err)
	default:
		s.describeRun(w, r, run)
	}
}
