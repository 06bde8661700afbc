package fit

import (
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit/choice"
)

// Read is intake.Rows, with a guess at the model where that is to be chosen. It is quick.
func Read(mostBytes int, t *table.Table, fileName string, recipe intake.Recipe) (*datasets.Dataset, intake.Recipe, error) {
	data, filled, err := intake.Rows(mostBytes, t, fileName, recipe)
	if err != nil || !data.Chosen {
		return data, filled, err
	}
	guess, err := choice.Guess(data, data.Asked)
	if err != nil {
		filled.Sheet = recipe.Sheet // as after any other refusal
		return nil, filled, &table.Failure{Cause: err, Notes: data.Notes}
	}
	return guess, filled, nil
}

// Build is Read, and then the choice of the model.
func Build(t *table.Table, fileName string, recipe intake.Recipe) (*datasets.Dataset, intake.Recipe, error) {
	data, recipe, err := Read(0, t, fileName, recipe)
	if err == nil && data.Provisional {
		data, err = choice.Choose(data, t.Budget)
	}
	return data, recipe, err
}
