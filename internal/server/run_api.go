package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"gradlab/internal/analysis"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/server/reply"
	"gradlab/internal/store"
	"gradlab/internal/turn"
)

func readSpec(r *http.Request) (plan.Spec, error) {
	text, err := io.ReadAll(r.Body)
	if err != nil {
		return plan.Spec{}, err
	}
	return plan.ParseSpec(text)
}

func (s *Server) createRun(w http.ResponseWriter, r *http.Request) error {
	spec, err := readSpec(r)
	if err != nil {
		return badRequest(err)
	}
	draft, err := s.check(r.Context(), userOf(r), spec)
	if err != nil {
		return badRequest(err)
	}
	run, err := s.runs.Start(r.Context(), draft, host.Options{User: userOf(r)})
	if err != nil {
		return badRequest(err)
	}
	w.Header().Set("Location", "/api/runs/"+run.ID)
	return reply.JSON(w, http.StatusCreated, map[string]string{"id": run.ID, "token": run.Token})
}

type runDescription struct {
	ID    string     `json:"id"`
	Name  string     `json:"name"`
	State race.State `json:"state"`
	// Finished says that the run has ended and its analysis is over. A stopped run has a result before that.
	Finished bool `json:"finished"`
	race.Delay
	// Awaits lists the outside entries whose draws are still to come.
	Awaits []string `json:"awaits,omitempty"`
	// Iterations counts those done and planned, over all chains.
	Iterations      int               `json:"iterations"`
	TotalIterations int               `json:"total_iterations"`
	Pace            float64           `json:"pace"`
	Error           string            `json:"error,omitempty"`
	Settings        map[string]string `json:"settings,omitempty"`
	Result          *analysis.Result  `json:"result"`
}

// settingsByName leaves out those that go without saying.
func settingsByName(used plan.Used) map[string]string {
	named := map[string]string{}
	for _, setting := range plan.Settings(used) {
		if !setting.Usual {
			named[setting.Title()] = setting.Value
		}
	}
	return named
}

func (s *Server) describeRun(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	row, err := s.store.Run(run.ID)
	if err != nil {
		return err
	}
	status := run.Status()
	d := runDescription{ID: run.ID, Name: row.Name, State: status.State, Finished: status.Finished, Delay: status.Delay, Pace: status.Pace, Awaits: run.Analysis.Awaited()}
	d.Iterations, d.TotalIterations = run.Record.Progress()
	const smallResult = 1 << 20
	ended := status.State.Ended()
	d.Settings = settingsByName(run.Record.Used(ended))
	switch bytes := report.ResultBytes(run.Record.Plan); {
	case status.Failure != nil:
		d.Error = status.Failure.Error()
	case ended && bytes <= smallResult:
		d.Result = run.Analysis.Result()
	case ended:
		return s.sendComputed(w, r, file{mediaType: "application/json", bytes: bytes, write: func(w io.Writer, _ turn.Yield) error {
			d.Result = run.Analysis.Result()
			return report.WriteJSON(w, d, d.Result)
		}})
	}
	return reply.JSON(w, http.StatusOK, d)
}

func (s *Server) control(action func(*host.Run) error) handler {
	return reply.With(s.findRun, func(w http.ResponseWriter, r *http.Request, run *host.Run) error {
		if err := action(run); err != nil {
			return err
		}
		return s.describeRun(w, r, run)
	})
}

func (s *Server) resumeRun(w http.ResponseWriter, r *http.Request) error {
	return s.control(func(run *host.Run) error { return run.Resume(userOf(r)) })(w, r)
}

func (s *Server) setPace(w http.ResponseWriter, r *http.Request, run *host.Run) error {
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
		return badRequest(err)
	}
	return s.describeRun(w, r, run)
}

// readDraws reads the total that an extension asks for: a number, or a string with what was typed into a field.
func readDraws(r *http.Request) (int, error) {
	var request struct {
		Draws json.RawMessage `json:"draws"`
	}
	err := readJSON(r, &request)
	if err == nil && request.Draws == nil {
		err = errors.New("draws: is missing")
	}
	if err != nil {
		return 0, badRequest(fmt.Errorf(`%w; send {"draws": N}, with the total that each chain is to have`, err))
	}
	typed := string(request.Draws)
	_ = json.Unmarshal(request.Draws, &typed) // anything but a string stays as it is
	draws, err := form.ParseWhole(typed)
	if err != nil {
		return 0, badRequest(plan.Mistake("draws", "takes a whole number, not %.40q", typed))
	}
	return draws, nil
}

func (s *Server) extendRun(w http.ResponseWriter, r *http.Request, run *host.Run) error {
	draws, err := readDraws(r)
	if err != nil {
		return err
	}
	err = run.Extend(r.Context(), userOf(r), draws)
	switch {
	case errors.Is(err, store.ErrNotFound):
		return err
	case err != nil:
		return badRequest(err)
	}
	return s.describeRun(w, r, run)
}
