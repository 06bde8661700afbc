package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// gridExposure is the column by which a script reads each cell's share of the area.
const gridExposure = "exposure"

// ReadBy returns the data set as a likelihood's script reads it: with its responses as the file gave them, and the
// columns that the script names, which in a user's table are then no inputs. The two share their rows.
func (d *Dataset) ReadBy(source string) (*Dataset, error) {
	family, err := Script(source)
	if err != nil {
		return nil, err
	}
	if d.Source == source && len(d.Columns) == len(family.Columns) {
		return d, nil
	}
	if d.ImageSide > 0 {
		return nil, fmt.Errorf("%s has a field for each class, and a script gives a row one latent value", d.Title())
	}
	read := *d
	read.Likelihood, read.Source, read.Parameters, read.Offset = model.ScriptName, source, nil, 0
	read.Flags = strings.Replace(d.Flags, " --likelihood "+phrase.ShellWord(d.Likelihood), "", 1)
	if d.Source == source { // its cells were merged
		read.Parameters = d.Parameters
	}
	if err := cmp.Or(read.takeColumns(d, family.Columns), read.dropExposure(), read.restoreResponses()); err != nil {
		return nil, err
	}
	return &read, nil
}

// takeColumns finds a script's columns among those that a data set has kept.
func (d *Dataset) takeColumns(from *Dataset, names []string) error {
	d.Columns, d.Unobserved.Columns = nil, nil
	for _, name := range names {
		fitted, unobserved, err := from.columnNamed(name)
		if err != nil {
			return AtArgument(d.Source, name, err)
		}
		if row := slices.IndexFunc(fitted, math.IsNaN); row >= 0 {
			return fmt.Errorf("the script reads the column %.60q, which has a gap in %s; add the file again with the script, and such rows are left out", name, d.RowName(row))
		}
		d.Columns, d.Unobserved.Columns = withColumn(d.Columns, name, fitted), withColumn(d.Unobserved.Columns, name, unobserved)
		if _, listed := from.Columns[name]; !listed && IsOwn(d.Name) && d.SettingsOf == "" && d.Grid == 0 {
			d.setAside(name)
		}
	}
	if d.Sources != nil && len(d.UsedSources()) == 0 && d.Table.Rows == 0 {
		return errors.New("the script reads every input, so none is left for the kernel; add the file again with the script, and list the inputs")
	}
	return nil
}

func withColumn(columns map[string][]float64, name string, values []float64) map[string][]float64 {
	if columns == nil {
		columns = map[string][]float64{}
	}
	columns[name] = values
	return columns
}

// columnNamed returns a column's values in the rows that are fitted, and in the others.
func (d *Dataset) columnNamed(name string) (fitted, unobserved []float64, err error) {
	same := func(column string) bool { return reads(name, column) }
	if values, kept := d.Columns[name]; kept {
		return values, d.Unobserved.Columns[name], nil
	}
	if input := d.InputReadAs(name); input >= 0 {
		return d.Column(input), column(d.Unobserved.Raw, input), nil
	}
	if same(d.exposureColumn()) {
		return d.Exposure, d.Unobserved.Exposure, nil
	}
	if slices.ContainsFunc(d.Sources, func(s Source) bool { return same(s.Name) }) {
		return nil, nil, fmt.Errorf("the script reads the column %.60q, which is text, and a script takes only numbers", name)
	}
	kept := slices.Concat(d.InputNames, slices.Sorted(maps.Keys(d.Columns)), []string{d.exposureColumn()})
	remedy := "To make it a parameter, give it a default value"
	if IsOwn(d.Name) {
		remedy = "If the file has it, add the file again with the script. " + remedy
	}
	return nil, nil, fmt.Errorf("the script reads the column %.60q, which %.60s does not have; it has %s. %s, as in %.60s=1.0",
		name, d.Title(), phrase.Quoted(slices.DeleteFunc(kept, func(name string) bool { return name == "" })), remedy, name)
}

// reads says whether a script's argument stands for a column.
func reads(argument, column string) bool {
	return column != "" && phrase.Identifier(argument) == phrase.Identifier(column)
}

// InputReadAs returns the input whose values a script's argument has, or −1. The closest spelling comes first.
func (d *Dataset) InputReadAs(argument string) int {
	for _, matches := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold, reads} {
		for input, name := range d.InputNames {
			if matches(argument, name) || (matches(argument+"=true", name) && AreTruths(d.SourceOf(input).Levels)) {
				return input
			}
		}
	}
	return -1
}

// AreTruths says whether a column of text has only true and false, which a script reads as 1 and 0.
func AreTruths(levels []string) bool {
	isOther := func(level string) bool {
		return !strings.EqualFold(level, "true") && !strings.EqualFold(level, "false")
	}
	return levels != nil && !slices.ContainsFunc(levels, isOther)
}

func (d *Dataset) exposureColumn() string {
	if d.Grid > 0 {
		return gridExposure
	}
	return d.ExposureName
}

// setAside keeps the kernel from seeing a column, if it is an input. One that says how a row was observed would give its response away.
func (d *Dataset) setAside(name string) {
	input := d.InputReadAs(name)
	at := slices.IndexFunc(d.Sources, func(s Source) bool { return input >= 0 && s.Name == d.SourceOf(input).Name && !s.Unused() })
	if at < 0 {
		return
	}
	d.Sources = slices.Clone(d.Sources)
	d.Sources[at].Role = Aside
	d.Scaled = d.Scale(d.Raw)
	d.Flags += " --aside " + phrase.ShellWord(d.Sources[at].Name)
	d.Notes = append(slices.Clip(d.Notes), fmt.Sprintf("The script reads %.60q, so that is set aside, and is not an input.", d.Sources[at].Name))
}

// dropExposure leaves the exposure or the trials to the script. A grid keeps its cells' areas, for its maps.
func (d *Dataset) dropExposure() error {
	name := d.exposureColumn()
	isRead := slices.ContainsFunc(slices.Collect(maps.Keys(d.Columns)), func(column string) bool { return reads(column, name) })
	if name != "" && !isRead && (d.Grid == 0 || slices.Min(d.Exposure) < slices.Max(d.Exposure)) {
		return fmt.Errorf("each row's response depends on %.60q, which the script does not read; give log_likelihood an argument of that name", name)
	}
	if d.Grid == 0 {
		d.Exposure, d.Unobserved.Exposure, d.ExposureName = nil, nil, ""
	}
	return nil
}

// restoreResponses turns classes back into the numbers that were their labels, unless the user has said which is 1.
func (d *Dataset) restoreResponses() error {
	var numbers []float64
	for _, label := range d.Classes {
		if v, err := strconv.ParseFloat(label, 64); err == nil && !math.IsNaN(v) {
			numbers = append(numbers, v)
		}
	}
	switch {
	case len(numbers) < len(d.Classes) && len(d.Classes) > 2:
		return fmt.Errorf("%.60q has %d labels, and a script takes numbers or two labels; write the labels as numbers", d.ResponseName, len(d.Classes))
	case len(numbers) < len(d.Classes) || strings.Contains(d.Flags, " --positive "):
		return nil
	case d.Classes != nil && !slices.Equal(numbers, []float64{0, 1}):
		d.Y, d.Unobserved.Y, d.Classes = labelled(d.Y, numbers), labelled(d.Unobserved.Y, numbers), nil
		d.Notes = append(slices.Clip(d.Notes), fmt.Sprintf("The script takes the numbers in %.60q as they are, and not as classes.", d.ResponseName))
	}
	d.NameZerosAndOnes()
	return nil
}

func labelled(classes, labels []float64) []float64 {
	values := slices.Clone(classes)
	for i, class := range classes {
		if !math.IsNaN(class) {
			values[i] = labels[int(class)]
		}
	}
	return values
}

// NameZerosAndOnes makes classes of responses that are all 0 or 1, so that they are drawn as such. No value changes.
func (d *Dataset) NameZerosAndOnes() {
	isOther := func(y float64) bool { return y != 0 && y != 1 && !math.IsNaN(y) }
	if d.Classes == nil && d.Grid == 0 && floats.Count(isOther, d.Y)+floats.Count(isOther, d.Unobserved.Y) == 0 {
		d.Classes = []string{"0", "1"}
	}
}

// RowName words a fitted row for a message, by its number in the file.
func (d *Dataset) RowName(row int) string {
	if d.Rows == nil {
		return fmt.Sprint("cell ", row+1)
	}
	return fmt.Sprint("row ", d.Rows[row])
}

// TypicalColumns has the median of each column that the script reads, as its only row.
func (d *Dataset) TypicalColumns() (typical map[string][]float64) {
	for name, values := range d.Columns {
		typical = withColumn(typical, name, []float64{slices.Sorted(slices.Values(values))[len(values)/2]})
	}
	return typical
}
