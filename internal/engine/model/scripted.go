package model

import "slices"

// ScriptName is the Name of every family that a user wrote.
const ScriptName = "script"

// IsScript says that a user wrote the family.
func (f Family) IsScript() bool { return f.Source != "" }

// PredictionColumns lists the columns that new rows need.
func (f Family) PredictionColumns() []string {
	return slices.DeleteFunc(slices.Clone(f.Columns), func(name string) bool { return !f.predictsFrom(name) })
}

// UnpredictedColumns lists those that only the density reads, such as a flag of censoring. Where there is one, a
// prediction may be of something else than was observed, and so cannot be held to it.
func (f Family) UnpredictedColumns() []string {
	return slices.DeleteFunc(slices.Clone(f.Columns), f.predictsFrom)
}

func (f Family) predictsFrom(column string) bool {
	return slices.Contains(f.ExpectColumns, column) || slices.Contains(f.DrawColumns, column)
}

// ExpectsObserved says whether Expect gives the mean of the responses as they were observed.
func (f Family) ExpectsObserved() bool { return !f.NoExpect && len(f.UnpredictedColumns()) == 0 }

// DrawsObserved says whether a Law draws responses as they were observed.
func (f Family) DrawsObserved() bool { return !f.NoDraw && len(f.UnpredictedColumns()) == 0 }

// SomeRows returns those rows of each column. It is nil where there are no columns.
func SomeRows(columns map[string][]float64, rows ...int) map[string][]float64 {
	if len(columns) == 0 {
		return nil
	}
	some := map[string][]float64{}
	for name, values := range columns {
		picked := make([]float64, len(rows))
		for k, i := range rows {
			picked[k] = values[i]
		}
		some[name] = picked
	}
	return some
}
