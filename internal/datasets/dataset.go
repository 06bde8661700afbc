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
	// Reasons say why the model was chosen.
	Reasons []string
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
func (d *Dataset) AllNotes() []string { return slices.Concat(d.Notes, d.Reasons) }

// Reading holds the choices that were made in reading a file. It mirrors table.Options.
type Reading struct {
	Header, Decimal, Dates string
	Text                   []string
	Sheet                  string
}

// Bytes is the memory that a Compact data set holds. Rows are padded to 16 inputs, so a narrow table takes many times its file.
// So can text, since every indicator's name repeats that of its column.
func (d *Dataset) Bytes() int {
	const fixed, perNumber, perText = 1024, 8, 16
	numbers := len(d.Y) + len(d.Exposure) + len(d.Truth) + len(d.Rows) + len(d.Unobserved.Rows) + len(d.Centre) + len(d.Spread)
	numbers += len(d.Unobserved.Y) + len(d.Unobserved.Exposure) + (len(d.Further)+1)*len(d.Centre)
	bytes := fixed + d.Table.Bytes() + d.Raw.Bytes() + d.Scaled.Bytes() + d.Unobserved.Raw.Bytes() + perNumber*numbers
	d.eachText(func(text *string) { bytes += perText + len(*text) })
	return bytes
}

// eachText visits the text that a user's file or request can make long.
func (d *Dataset) eachText(visit func(*string)) {
	for _, text := range []*string{&d.FileName, &d.Description, &d.ResponseName, &d.Flags, &d.ReadWith.Sheet, &d.ExposureName, &d.Asked.Along, &d.Asked.Kernel} {
		visit(text)
	}
	lists := [][]string{d.InputNames, d.Classes, d.Notes, d.Reasons, d.ReadWith.Text}
	for i := range d.Sources {
		visit(&d.Sources[i].Name)
		lists = append(lists, d.Sources[i].Levels)
	}
	for _, list := range lists {
		for i := range list {
			visit(&list[i])
		}
	}
}

// Compact returns an equal data set for keeping. A newly read one has spare room in its lists, and its names and labels
// are slices of its file, which they keep in memory whole.
func (d *Dataset) Compact() *Dataset {
	c := *d
	c.Y, c.Exposure, c.Rows, c.Unobserved.Rows = slices.Clone(d.Y), slices.Clone(d.Exposure), slices.Clone(d.Rows), slices.Clone(d.Unobserved.Rows)
	c.InputNames, c.Classes, c.Notes, c.ReadWith.Text = slices.Clone(d.InputNames), slices.Clone(d.Classes), slices.Clone(d.Notes), slices.Clone(d.ReadWith.Text)
	c.Sources, c.Reasons = slices.Clone(d.Sources), slices.Clone(d.Reasons)
	c.Unobserved.Y, c.Unobserved.Exposure = slices.Clone(d.Unobserved.Y), slices.Clone(d.Unobserved.Exposure)
	for i := range c.Sources {
		c.Sources[i].Levels = slices.Clone(c.Sources[i].Levels)
	}
	c.eachText(func(text *string) { *text = strings.Clone(*text) })
	return &c
}

// OwnPrefix begins the name of every data set that a user has added.
const OwnPrefix = "data-"

// IsOwn says whether a name is that of a user's data set.
func IsOwn(name string) bool { return strings.HasPrefix(name, OwnPrefix) }

// SetInputs completes a data set that has its Settings and Sources.
func (d *Dataset) SetInputs(rows NewRows) {
	d.Raw, d.Rows, d.InputNames = rows.Raw, rows.Rows, InputNames(d.Sources)
	c := 0
	for _, source := range d.Sources {
		for range source.InputCount() {
			centre, spread := d.centreAndSpread(source, d.Column(c))
			d.Centre, d.Spread, c = append(d.Centre, centre), append(d.Spread, spread), c+1
		}
	}
	d.Scaled = d.Scale(d.Raw)
	if d.Grid > 0 {
		d.Exposure = slices.Repeat([]float64{1 / float64(d.Grid*d.Grid)}, d.Raw.Rows)
	}
}

// Scale maps inputs from the data's units to the kernel's.
func (d *Dataset) Scale(raw linalg.Dense) linalg.Dense {
	scaled := linalg.NewDense(raw.Rows, raw.Cols)
	for i := range raw.Rows {
		for c, v := range raw.Row(i) {
			scaled.Row(i)[c] = (v - d.Centre[c]) / d.Spread[c]
		}
	}
	c := 0
	for _, source := range d.Sources {
		width := source.InputCount()
		for i := 0; i < raw.Rows && source.Role != ""; i++ {
			if source.Role == Aside {
				clear(scaled.Row(i)[c : c+width])
			} else {
				scaled.Row(i)[c] = (source.Unwrapped(raw.Row(i)[c]) - d.Centre[c]) / d.Spread[c]
			}
		}
		c += width
	}
	return scaled
}

// Column returns one raw input for every row.
func (d *Dataset) Column(c int) []float64 { return column(d.Raw, c) }

func column(m linalg.Dense, c int) []float64 {
	values := make([]float64, m.Rows)
	for i := range values {
		values[i] = m.Row(i)[c]
	}
	return values
}
