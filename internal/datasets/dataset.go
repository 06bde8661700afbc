package datasets

import (
	"slices"
	"strings"

	"gradlab/internal/engine/forecast"
	"gradlab/internal/linalg"
)

// Dataset is an Info with its rows. It never changes once built.
type Dataset struct {
	Info
	InputNames   []string
	ResponseName string
	// DatedResponse says that Y holds dates, as days since 1970.
	DatedResponse bool
	// Raw holds the inputs as given, one row each, and Scaled as the kernel sees them.
	Raw, Scaled linalg.Dense
	Y, Exposure []float64
	// Classes names the values that Y counts from 0, for labels.
	Classes []string
	// Truth is the latent field that simulated data came from.
	Truth []float64

	// Sources are the file's columns behind the inputs, and Rows each row's number in it.
	Sources []Source
	Rows    []int
	// Unobserved rows are not fitted: they have no response, or are held out. Holdout is set if any are.
	Unobserved NewRows
	Holdout    *Holdout
	// ExposureName is the column of the exposure, or of the trials.
	ExposureName string
	// Table is a user's own covariance.
	Table linalg.Dense
	// Window is what a user's grid covers.
	Window *Window
	// Reasons say why the model was chosen, and Check whether it fits. A built-in data set has no check.
	Reasons []string
	Check   *Check
	// Labels are for that check.
	Labels []Label
	// Notes say how a user's file was read, ReadWith under which options, and Flags how to read it so from a shell.
	Notes    []string
	ReadWith Reading
	Flags    string
	// SettingsOf names the built-in data set whose settings these are.
	SettingsOf string
	// Centre and Spread map each raw input to a scaled one.
	Centre, Spread []float64
}

// Holdout says what share of the rows was kept out of the fit, and how simple models predict them.
type Holdout struct {
	Share float64
	// Linear is nil where there are no inputs.
	Constant, Linear *forecast.Scores
}

// AllNotes say how a user's file was read, and then why it has its model.
func (d *Dataset) AllNotes() []string { return slices.Concat(d.Notes, d.ModelNotes()) }

// ModelNotes are the reasons for the model, and the verdict of its check unless that failed, which takes more than a note.
func (d *Dataset) ModelNotes() []string {
	if d.Check == nil || len(d.Check.Faults) > 0 {
		return d.Reasons
	}
	return append(slices.Clip(d.Reasons), d.Check.Verdict())
}

// Reading holds the choices that were made in reading a file. It mirrors table.Options.
type Reading struct {
	Header, Decimal, Dates string
	Text                   []string
	Sheet                  string
}

// OwnPrefix begins the name of every data set that a user has added.
const OwnPrefix = "data-"

// IsOwn says whether a name is that of a user's data set.
func IsOwn(name string) bool { return strings.HasPrefix(name, OwnPrefix) }

// Column returns one raw input for every row.
func (d *Dataset) Column(c int) []float64 { return column(d.Raw, c) }

func column(m linalg.Dense, c int) []float64 {
	values := make([]float64, m.Rows)
	for i := range values {
		values[i] = m.Row(i)[c]
	}
	return values
}
