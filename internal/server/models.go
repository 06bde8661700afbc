package server

import (
	"context"
	"encoding/json"
	"fmt"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/choice"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/turn"
)

// chosenModel is what choice.Choose gave a data set. The last few are kept, since a preview, its confirmation and the
// runs of a sweep ask for the same one.
type chosenModel struct {
	settings datasets.Settings
	reasons  []string
	holdout  *datasets.Holdout
	check    *datasets.Check
}

const chosenModelsBytes = 8 << 20

// Bytes implements cache.Value.
func (m *chosenModel) Bytes() int {
	return 1<<14 + 8*len(m.settings.Lengthscales)*(2+len(m.settings.Further))
}

// modelKey takes a sketch, whose name stands for its rows.
func modelKey(user account.User, sketch *datasets.Dataset) string {
	settings, _ := json.Marshal(sketch.Settings) // a checked model has only finite numbers
	return fmt.Sprintf("%q %s %s", user.ID, sketch.Name, settings)
}

// knownModel returns a sketch with its model, or nil if that is yet to be chosen.
func (s *Server) knownModel(user account.User, sketch *datasets.Dataset) *datasets.Dataset {
	m, found := s.models.Find(modelKey(user, sketch))
	if !found {
		return nil
	}
	data := *sketch
	data.Settings, data.Reasons, data.Holdout, data.Check = m.settings, m.reasons, m.holdout, m.check
	return &data
}

func (s *Server) chooseModel(user account.User, sketch *datasets.Dataset, budget turn.Budget) (*datasets.Dataset, error) {
	if known := s.knownModel(user, sketch); known != nil {
		return known, nil
	}
	data, err := choice.Choose(sketch, sketch.Asked, budget)
	if err == nil {
		s.models.Put(modelKey(user, sketch), &chosenModel{data.Settings, data.Reasons, data.Holdout, data.Check})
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
	asked, needed := plan.Refit(spec, data)
	if !needed {
		return plan.Check(spec, data)
	}
	var draft *plan.Draft
	err = s.runs.Do(ctx, user, smallWork, func(job *runs.Job) error {
		sketch, err := choice.Sketch(data, asked)
		if err != nil {
			return err
		}
		if draft, err = plan.Check(spec, sketch); err != nil {
			return err
		}
		if err := s.runs.CheckSize(user, draft); err != nil { // before the fit, which can take minutes in a busy class
			return err
		}
		fitted, err := s.chooseModel(user, sketch, job.Budget())
		if err == nil {
			draft, err = plan.Check(spec, fitted)
		}
		return err
	})
	return draft, err
}
