package datasets

import (
	"cmp"
	"embed"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"gradlab/internal/linalg"
)

//go:embed files
var files embed.FS

// Find returns the built-in data set of that name.
func Find(name string) (Info, error) {
	var names []string
	for _, info := range Catalogue {
		if info.Name == name {
			return info, nil
		}
		names = append(names, info.Name)
	}
	return Info{}, fmt.Errorf("dataset: %.40q is not one of %s", name, strings.Join(names, ", "))
}

var loaded sync.Map

// Load returns a built-in data set.
func Load(name string) (*Dataset, error) {
	if d, ok := loaded.Load(name); ok {
		return d.(*Dataset), nil
	}
	if IsOwn(name) {
		return nil, fmt.Errorf("dataset: %.40q is not among your data sets; add its file again", name)
	}
	info, err := Find(name)
	if err != nil {
		return nil, err
	}
	if info.Needs != "" {
		return nil, fmt.Errorf("dataset: %s has no rows built in. Get %s from the UCI repository, then add it on the Data page or give it with --data", name, info.Needs)
	}
	file, err := files.Open("files/" + cmp.Or(info.file, name+".csv"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	load := info.load
	if load == nil {
		load = Info.loadColumns
	}
	d, err := load(info, file)
	if err == nil {
		loaded.Store(name, d)
	}
	return d, err
}

// readNumbers reads a built-in file: a header, then rows of plain numbers.
func readNumbers(file io.Reader) (names []string, rows NewRows, err error) {
	lines, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, rows, err
	}
	names, lines = lines[0], lines[1:]
	rows.Raw = linalg.NewDense(len(lines), len(names))
	for i, line := range lines {
		rows.Rows = append(rows.Rows, i+2) // the header is line 1
		for c, cell := range line {
			if rows.Raw.Row(i)[c], err = strconv.ParseFloat(cell, 64); err != nil {
				return nil, rows, err
			}
		}
	}
	return names, rows, nil
}

// loadColumns loads a file of the inputs, the response and, for simulated data, the truth.
func (e Info) loadColumns(file io.Reader) (*Dataset, error) {
	names, rows, err := readNumbers(file)
	if err != nil {
		return nil, err
	}
	var truth []float64
	if len(names) > e.Inputs+1 {
		truth = column(rows.Raw, e.Inputs+1)
	}
	all := rows.Raw
	rows.Raw = linalg.NewDense(all.Rows, e.Inputs+1)
	for i := range all.Rows {
		copy(rows.Raw.Row(i), all.Row(i))
	}
	return e.WithRows(names, rows, truth), nil
}

// TakesRows says whether other rows can be given these settings. Images and lists of points have files of their own kind.
func (e Info) TakesRows() bool { return e.load == nil }

// WithRows returns a data set with these settings, from named columns of numbers: the inputs, then the response.
func (e Info) WithRows(names []string, rows NewRows, truth []float64) *Dataset {
	d := &Dataset{
		Info: e, Provenance: Provenance{SettingsOf: e.Name}, Sources: NumberSources(names[:e.Inputs]), ResponseName: names[e.Inputs],
		Y: column(rows.Raw, e.Inputs), Truth: truth,
	}
	d.SetInputs(NewRows{Rows: rows.Rows, Raw: rows.Raw.Slice(0, len(d.Y), 0, e.Inputs)})
	return d
}
