// Package datasets holds the Dataset type and the catalogue of built-in ones. Package table reads a user's file, and
// package intake makes a data set of it.
package datasets

import (
	"cmp"
	"io"
)

// Info describes a data set, without its rows.
type Info struct {
	Name, Group, Description string
	// Credit names who made the data and where this copy is from.
	Credit string
	// Inputs is how many input columns come before the response.
	Inputs int
	// FileName is the file that a user's rows came from. It is their text, unchecked.
	FileName string
	// Label is what its owner has named it. Only lists have it, since runs are compared by their stored data sets.
	Label string
	// Needs names a file that the user must supply, for a data set with no rows of its own.
	Needs string

	Layout
	// Model and RunDefaults apply wherever a spec does not say otherwise.
	Model
	RunDefaults
	// Chosen says that the model is chosen on evidence, within what was Asked.
	Chosen bool
	Asked  Constraints

	// file and load replace NAME.csv and loadColumns.
	file string
	load func(Info, io.Reader) (*Dataset, error)
}

// Title is what people call the data set: its name, or for a user's own, its label or its file's name.
func (e Info) Title() string { return cmp.Or(e.Label, e.FileName, e.Name) }

// Layout says what the rows' inputs are, and how they are scaled.
type Layout struct {
	// Standardise gives each input mean 0 and standard deviation 1.
	Standardise bool
	// Grid is the side of the square grid whose cells the rows count, or 0.
	Grid int
	// ImageSide is the side of the square image that each row holds, or 0.
	ImageSide int
}

// RunDefaults are those of a run on the data set.
type RunDefaults struct {
	BurnIn int
	// LongBurnIn replaces BurnIn for the samplers that it names.
	LongBurnIn map[string]int
}
