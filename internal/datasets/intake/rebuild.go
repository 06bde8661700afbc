package intake

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"iter"
	"maps"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/days"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Rebuild writes a data set's rows as a table again, for one whose file was not kept. The recipe makes the same rows of it.
func Rebuild(d *datasets.Dataset) (File, Recipe, error) {
	recipe := Recipe{Options: table.Options{Header: "yes", Decimal: "point", Dates: "none"}, Settings: d.SettingsOf}
	var lines iter.Seq[[]string]
	if d.Grid > 0 && d.SettingsOf == "" {
		recipe.Grid, recipe.Window, recipe.Inputs, lines = d.Grid, "box", d.InputNames, pointLines(d)
		if slices.Min(d.Exposure) < slices.Max(d.Exposure) {
			recipe.Window = "hull"
		}
	} else {
		lines = rowLines(d)
		describeRows(d, &recipe)
	}
	content, err := writeLines(lines)
	if err == nil && d.Table.Rows > 0 {
		recipe.Covariance = &File{Name: "covariance-rebuilt.csv"}
		recipe.Covariance.Content, err = writeLines(covarianceLines(d))
	}
	name := strings.TrimSuffix(strings.TrimSuffix(d.FileName, path.Ext(d.FileName)), "-rebuilt") + "-rebuilt.csv"
	return File{name, content}, recipe, err
}

func writeLines(lines iter.Seq[[]string]) ([]byte, error) {
	var content bytes.Buffer
	w := csv.NewWriter(&content)
	for line := range lines {
		if err := w.Write(line); err != nil {
			return nil, err
		} else if content.Len() > table.MaxBytes {
			return nil, fmt.Errorf("this data set's file was not kept, and cannot be rebuilt: %w", table.ErrTooLarge)
		}
	}
	w.Flush()
	return content.Bytes(), w.Error()
}

// describeRows gives each column of rowLines the role that it had.
func describeRows(d *datasets.Dataset, r *Recipe) {
	if d.SettingsOf != "" {
		return
	}
	r.Response, r.RawInputs = d.ResponseName, !d.Standardise
	for _, s := range d.Sources {
		if s.Role != datasets.TableRow {
			r.Inputs = append(r.Inputs, s.Name)
		}
		if s.Role == datasets.Aside {
			r.Aside = append(r.Aside, s.Name)
		}
		if s.Levels != nil {
			r.Text = append(r.Text, s.Name)
		}
	}
	switch d.Response() {
	case model.TwoClasses:
		r.Positive = d.Classes[1]
	case model.Successes:
		r.Trials = exposureColumn(d)
	case model.Counts:
		r.Exposure = exposureColumn(d)
	}
	if d.Holdout != nil {
		r.Holdout = d.Holdout.Share
	}
}

// exposureColumn is empty if there is none. Formats before 6 kept an exposure without its name.
func exposureColumn(d *datasets.Dataset) string {
	if d.ExposureName == "" && d.Grid == 0 && slices.ContainsFunc(d.Exposure, func(e float64) bool { return e != 1 }) {
		return "exposure"
	}
	return d.ExposureName
}

// rowLines has the header, and then the fitted rows and the others in the order of their file.
func rowLines(d *datasets.Dataset) iter.Seq[[]string] {
	type row struct {
		number      int
		inputs      []float64
		y, exposure float64
	}
	var rows []row
	for _, part := range []datasets.NewRows{{Rows: d.Rows, Raw: d.Raw, Y: d.Y, Exposure: d.Exposure}, d.Unobserved} {
		for i, number := range part.Rows {
			rows = append(rows, row{number, part.Raw.Row(i), math.NaN(), d.ExposureOf(part, i)})
			if part.Y != nil {
				rows[len(rows)-1].y = part.Y[i]
			}
		}
	}
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.number, b.number) })

	return func(yield func([]string) bool) {
		exposure := exposureColumn(d)
		var header []string
		for _, s := range d.Sources {
			header = append(header, s.Name)
		}
		if exposure != "" {
			header = append(header, exposure)
		}
		more := yield(append(header, d.ResponseName))
		for i := 0; more && i < len(rows); i++ {
			line := inputCells(d.Sources, rows[i].inputs)
			if exposure != "" {
				line = append(line, numberCell(rows[i].exposure, false))
			}
			response := numberCell(rows[i].y, d.DatedResponse)
			if response != "" && d.Classes != nil && d.SettingsOf == "" {
				response = d.Classes[int(rows[i].y)]
			}
			more = yield(append(line, response))
		}
	}
}

func inputCells(sources []datasets.Source, inputs []float64) (cells []string) {
	for _, s := range sources {
		cell := ""
		if s.Role == datasets.TableRow {
			cell = covarianceRowName(int(inputs[0]) - 1)
		} else if s.Levels == nil {
			cell = numberCell(inputs[0], s.Kind == string(table.Date))
		} else if level := slices.Index(inputs[:len(s.Levels)], 1); level >= 0 {
			cell = s.Levels[level]
		}
		cells, inputs = append(cells, cell), inputs[s.InputCount():]
	}
	return cells
}

func numberCell(v float64, dated bool) string {
	switch {
	case math.IsNaN(v):
		return ""
	case dated:
		return days.Text(v)
	case v == math.Trunc(v) && math.Abs(v) < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

func covarianceRowName(row int) string { return fmt.Sprint("r", row+1) }

// covarianceLines has the rows and columns of the user's covariance that the data use, under the names that inputCells gives them.
func covarianceLines(d *datasets.Dataset) iter.Seq[[]string] {
	input, isUsed := d.InputWith(datasets.TableRow), map[int]bool{}
	for _, raw := range []linalg.Dense{d.Raw, d.Unobserved.Raw} {
		for i := range raw.Rows {
			isUsed[int(raw.Row(i)[input])-1] = true
		}
	}
	used := slices.Sorted(maps.Keys(isUsed))
	line := func(cell func(column int) string) (cells []string) {
		for _, column := range used {
			cells = append(cells, cell(column))
		}
		return cells
	}
	return func(yield func([]string) bool) {
		more := yield(line(covarianceRowName))
		for i := 0; more && i < len(used); i++ {
			more = yield(line(func(column int) string { return numberCell(d.Table.Row(used[i])[column], false) }))
		}
	}
}

// pointLines puts each point at the centre of its cell, or in an outermost cell on the window's edge, which keeps the window.
func pointLines(d *datasets.Dataset) iter.Seq[[]string] {
	window := cmp.Or(d.Window, &datasets.Window{{0, 1}, {0, 1}})
	coordinate := func(axis int, cell float64) string {
		switch int(cell) {
		case 0:
			return numberCell(window[axis][0], false)
		case d.Grid - 1:
			return numberCell(window[axis][1], false)
		}
		return numberCell(window[axis][0]+(cell+0.5)*window.Width(axis)/float64(d.Grid), false)
	}
	return func(yield func([]string) bool) {
		more := yield(d.InputNames)
		for row, count := range d.Y {
			for point := 0; more && point < int(count); point++ {
				more = yield([]string{coordinate(0, d.Raw.Row(row)[0]), coordinate(1, d.Raw.Row(row)[1])})
			}
		}
	}
}
