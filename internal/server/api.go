package server

import (
	"errors"
	"io"
	"net/http"

	"gradlab/internal/engine"
	"gradlab/internal/runs"
)

func (s *Server) planJSON(body io.Reader) (*engine.Plan, error) {
	text, err := io.ReadAll(body)
	if err != nil {
		return nil, err
	}
	spec, err := engine.ParseSpec(text)
	if err != nil {
		return nil, err
	}
	return s.runs.Plan(spec, nil)
}

func (s *Server) createRun(w http.ResponseWriter, r *http.Request) {
	plan, err := s.planJSON(r.Body)
	if err != nil {
		badRequest(w, r, err)
		return
	}
	run := s.runs.Start(plan, runs.Options{})
	w.Header().Set("Location", "/api/runs/"+run.ID)
	writeJSON(w, http.StatusCreated, map[string]string{"id": run.ID, "token": run.Token})
}

type runDescription struct {
	ID    string     `json:"id"`
	State runs.State `json:"state"`
	// Iterations counts those done and planned, over all chains.
	Iterations      int            `json:"iterations"`
	TotalIterations int            `json:"total_iterations"`
	Pace            float64        `json:"pace"`
	Error           string         `json:"error,omitempty"`
	Result          *engine.Result `json:"result"`
}

func describeRun(w http.ResponseWriter, _ *http.Request, run *runs.Run) {
	status := run.Status()
	d := runDescription{ID: run.ID, State: status.State, Pace: status.Pace}
	d.Iterations, d.TotalIterations = run.Record.Progress()
	if status.Failure != nil {
		d.Error = status.Failure.Error()
	} else if status.State.Ended() {
		d.Result = run.Record.Result()
	}
	writeJSON(w, http.StatusOK, d)
}

func control(action func(*runs.Run)) runHandler {
	return func(w http.ResponseWriter, r *http.Request, run *runs.Run) {
		action(run)
		describeRun(w, r, run)
	}
}

func setPace(w http.ResponseWriter, r *http.Request, run *runs.Run) {
	var request struct {
		Pace *float64 `json:"pace"`
	}
	text, err := io.ReadAll(r.Body)
	if err == nil {
		err = engine.DecodeStrictly(text, &request)
	}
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
	describeRun(w, r, run)
}

func deleteRun(w http.ResponseWriter, _ *http.Request, run *runs.Run) {
	run.Delete()
	w.WriteHeader(http.StatusNoContent)
}
