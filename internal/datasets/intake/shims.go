package intake

import (
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit/choice"
)

// Read is fit.Read.
func Read(mostBytes int, t *table.Table, fileName string, recipe Recipe) (*datasets.Dataset, Recipe, error) {
	data, filled, err := Rows(mostBytes, t, fileName, recipe)
	if err == nil {
		data.Kernel = data.Terms.Sum()
	}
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

// Build is fit.Build.
func Build(t *table.Table, fileName string, recipe Recipe) (*datasets.Dataset, Recipe, error) {
	data, recipe, err := Read(0, t, fileName, recipe)
	if err == nil && data.Provisional {
		data, err = choice.Choose(data, t.Budget)
	}
	return data, recipe, err
}
