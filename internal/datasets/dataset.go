package datasets

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/linalg"
)

//go:embed files
var files embed.FS

// Dataset is an entry with its rows. It never changes once built.
type Dataset struct {
	Entry
	InputNames   []string
	ResponseName string
	// Raw holds the inputs as given, one row each, and Scaled as the kernel sees them.
	Raw, Scaled linalg.Dense
	Y, Exposure []float64
	// Classes names the values that Y counts from 0, for labels.
	Classes []string
	// Truth is the latent field that simulated data came from.
	Truth []float64

	centre, spread []float64
}

// Find returns the catalogue's entry of that name.
func Find(name string) (Entry, error) {
	var names []string
	for _, entry := range Catalogue {
		if entry.Name == name {
			return entry, nil
		}
		names = append(names, entry.Name)
	}
	return Entry{}, fmt.Errorf("dataset: %.40q is not one of %s", name, strings.Join(names, ", "))
}

var loaded sync.Map

// Load returns a built-in data set.
func Load(name string) (*Dataset, error) {
	if d, ok := loaded.Load(name); ok {
		return d.(*Dataset), nil
	}
	entry, err := Find(name)
	if err != nil {
		return nil, err
	}
	if entry.Needs != "" {
		return nil, fmt.Errorf("dataset: %s has no rows built in. Get %s from the UCI repository, then add it on the Data page or give it with --data", name, entry.Needs)
	}
	file, err := files.Open("files/" + cmp.Or(entry.file, name+".csv"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	load := entry.load
	if load == nil {
		load = Entry.Read
	}
	d, err := load(entry, file)
	if err == nil {
		loaded.Store(name, d)
	}
	return d, err
}

// Read applies the entry's settings to a table of its inputs, then the response.
func (e Entry) Read(r io.Reader) (*Dataset, error) {
	names, columns, err := ReadNumbers(r)
	if err != nil {
		return nil, err
	}
	if e.ImageSide > 0 {
		return nil, fmt.Errorf("%s takes no other rows", e.Name)
	}
	d := &Dataset{Entry: e}
	if last := len(names) - 1; names[last] == "truth" {
		d.Truth, names = columns[last], names[:last]
	}
	if len(names) != e.Inputs+1 {
		return nil, fmt.Errorf("%s takes %d input columns and then the response, but the file has %d columns", e.Name, e.Inputs, len(names))
	}
	for c, column := range columns {
		if row := slices.IndexFunc(column, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); row >= 0 {
			return nil, fmt.Errorf("data row %d, column %d: needs a finite number", row+1, c+1)
		}
	}
	d.InputNames, d.ResponseName, d.Y = names[:e.Inputs], names[e.Inputs], columns[e.Inputs]
	d.setInputs(columns[:e.Inputs])
	return d, d.check()
}

func (d *Dataset) setInputs(columns [][]float64) {
	d.Raw = linalg.NewDense(len(d.Y), len(columns))
	for c, column := range columns {
		centre, spread := 0.0, 1.0
		switch {
		case d.Grid > 0:
			spread = float64(d.Grid - 1)
		case d.Standardise && slices.Min(column) < slices.Max(column):
			centre, spread = stat.MeanStdDev(column, nil)
		}
		d.centre, d.spread = append(d.centre, centre), append(d.spread, spread)
		for i, v := range column {
			d.Raw.Row(i)[c] = v
		}
	}
	d.Scaled = d.Scale(d.Raw)
	if d.Grid > 0 {
		d.Exposure = slices.Repeat([]float64{1 / float64(d.Grid*d.Grid)}, len(d.Y))
	}
}

// Scale maps inputs from the data's units to the kernel's.
func (d *Dataset) Scale(raw linalg.Dense) linalg.Dense {
	scaled := linalg.NewDense(raw.Rows, raw.Cols)
	for i := range raw.Rows {
		for c, v := range raw.Row(i) {
			scaled.Row(i)[c] = (v - d.centre[c]) / d.spread[c]
		}
	}
	return scaled
}

// Column returns one raw input for every row.
func (d *Dataset) Column(c int) []float64 {
	column := make([]float64, d.Raw.Rows)
	for i := range column {
		column[i] = d.Raw.Row(i)[c]
	}
	return column
}

func isCount(v float64) bool { return v >= 0 && v == math.Floor(v) }

func (d *Dataset) check() error {
	for i, y := range d.Y {
		switch {
		case d.Likelihood == "logistic" && y != 0 && y != 1:
			return fmt.Errorf("data row %d, column %q: a label is 0 or 1, not %g", i+1, d.ResponseName, y)
		case d.Likelihood == "poisson" && !isCount(y):
			return fmt.Errorf("data row %d, column %q: a count is a whole number from 0 up, not %g", i+1, d.ResponseName, y)
		}
		for c, v := range d.Raw.Row(i) {
			if d.Grid > 0 && (!isCount(v) || v >= float64(d.Grid)) {
				return fmt.Errorf("data row %d, column %q: a cell of %s is numbered 0 to %d, not %g", i+1, d.InputNames[c], d.Name, d.Grid-1, v)
			}
		}
	}
	return nil
}
