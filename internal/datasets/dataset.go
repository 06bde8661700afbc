package datasets

import (
	"slices"
	"strings"

	"gradlab/internal/linalg"
)

// Dataset is an Info with its rows. It never changes once built.
type Dataset struct {
	Info
	Provenance
	Rationale

	InputNames   []string
	ResponseName string
	// DatedResponse says that Y holds dates, as days since 1970.
	DatedResponse bool
	// Raw holds the inputs as given, one row each, and Scaled as the kernel sees them.
	Raw, Scaled linalg.Dense
	// Centre and Spread map each raw input to a scaled one.
	Centre, Spread []float64
	Y, Exposure    []float64
	// ExposureName is the column of the exposure, or of the trials.
	ExposureName string
	// Columns are those that the likelihood's script reads, by its names for them.
	Columns map[string][]float64
	// Classes names the values that Y counts from 0, for labels.
	Classes []string
	// Truth is the latent field that simulated data came from.
	Truth []float64
	// Sources are the file's columns behind the inputs, and Rows each row's number in it.
	Sources []Source
	Rows    []int
	// Labels are columns that only the check of the fit looks at.
	Labels []Label
	// Unobserved rows are not fitted: they have no response, or are held out.
	Unobserved NewRows
	// Table is a user's own covariance.
	Table linalg.Dense
	// Window is what a user's grid covers.
	Window *Window
}

// Provenance says how a user's file was read.
type Provenance struct {
	// Notes say it in words, ReadWith as options, and Flags for a shell.
	Notes    []string
	ReadWith Reading
	Flags    string
	// SettingsOf names the built-in data set whose layout, model and run defaults the rows were given.
	SettingsOf string
}

// AllNotes say how a user's file was read, and then why it has its model.
func (d *Dataset) AllNotes() []string { return slices.Concat(d.Notes, d.ModelNotes()) }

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

// ScaledColumn returns one input for every row, as the kernel sees it.
func (d *Dataset) ScaledColumn(c int) []float64 { return column(d.Scaled, c) }

func column(m linalg.Dense, c int) []float64 {
	values := make([]float64, m.Rows)
	for i := range values {
		values[i] = m.Row(i)[c]
	}
	return values
}

// Label is a column that is no input, and puts the rows in groups. Rows of one group have equal codes, and a row with
// none has −1.
type Label struct {
	Name  string
	Codes []int
}
