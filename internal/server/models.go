package server

import (
	"context"
	"encoding/json"
	"fmt"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// chosenModel is what choice.Choose gave a data set. The last few are kept, since a preview, its confirmation and the
// runs of a sweep ask for the same one.
type chosenModel struct {
	model     datasets.Model
	rationale datasets.Rationale
}

const chosenModelsBytes = 8 << 20

// Bytes implements cache.Value.
func (m *chosenModel) Bytes() int {
	return 1<<14 + 8*len(m.model.Terms[datasets.MainTerm].Lengthscales)*(1+len(m.model.Terms))
}

// modelKey takes a provisional data set, whose name stands for its rows.
func modelKey(user account.User, guess *datasets.Dataset) string {
	described, _ := json.Marshal([]any{guess.Layout, guess.Model, guess.Asked}) // a checked model has only finite numbers
	return fmt.Sprintf("%q %s %s", user.ID, guess.Name, described)
}

// knownModel returns a provisional data set with its chosen model, or nil if that is yet to be chosen.
func (s *Server) knownModel(user account.User, guess *datasets.Dataset) *datasets.Dataset {
	m, found := s.models.Find(modelKey(user, guess))
	if !found {
		return nil
	}
	data := *guess
	data.Model, data.Rationale = m.model, m.rationale
	return &data
}

func (s *Server) chooseModel(user account.User, guess *datasets.Dataset, budget turn.Budget) (*datasets.Dataset, error) {
	if known := s.knownModel(user, guess); known != nil {
		return known, nil
	}
	data, err := choice.Choose(guess, budget)
	if err == nil {
		s.models.Put(modelKey(user, guess), &chosenModel{data.Model, data.Rationale})
	}
	return data, err
}

// rowsNamed returns a data set that is built in, or that a user may see.
func (s *Server) rowsNamed(user account.User, name string) (*datasets.Dataset, error) {
	data, err := s.library.Rows(user, name)
	if data == nil && err == nil {
		return datasets.Load(name)
	}
	return data, err
}

// check reads a spec against the data sets that a user may see, and fits whatever new model it asks for.
func (s *Server) check(ctx context.Context, user account.User, spec plan.Spec) (*plan.Draft, error) {
	data, err := s.rowsNamed(user, spec.Dataset)
	if err != nil {
		return nil, err
	}
	if !fit.Needed(spec, data) {
		return plan.Check(spec, data)
	}
	var draft *plan.Draft
	err = s.runs.Do(ctx, user, smallWork, func(job *host.Job) (err error) {
		draft, err = fit.Check(spec, data, func(guess *datasets.Dataset, guessed *plan.Draft) (*datasets.Dataset, error) {
			if err := s.runs.CheckSize(user, guessed); err != nil { // before the fit, which can take minutes in a busy class
				return nil, err
			}
			return s.chooseModel(user, guess, job.Budget())
		})
		return err
	})
	return draft, err
}
