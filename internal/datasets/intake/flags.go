package intake

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// flag writes a flag for a POSIX shell, once for each value that is not empty.
func flag(name string, values ...string) (flags string) {
	for _, value := range values {
		if value != "" {
			flags += " --" + name + " " + phrase.ShellWord(value)
		}
	}
	return flags
}

func dataFlag(path string) string {
	if path == "-" { // which commonly means standard input
		path = "./-"
	}
	return flag("data", path)
}

func readingFlags(o table.Options) string {
	return flag("text", joinNames(o.Text)...) + flag("sheet", o.Sheet) + flag("header", o.Header) + flag("decimal", o.Decimal) + flag("dates", o.Dates)
}

// flags writes the recipe for a POSIX shell. It leaves the model to a spec, and so a likelihood that evidence may widen.
func (b *builder) flags(fileName string) string {
	r := b.recipe
	if widens := func(f model.Family) bool { return f.Widens == r.Likelihood }; b.proposed && slices.ContainsFunc(model.Families, widens) {
		r.Likelihood = ""
	}
	if b.family.IsScript() { // whose text only a spec can carry
		r.Likelihood = ""
	}
	if r.Settings != "" { // the command line refuses the rest of a recipe beside --dataset
		return dataFlag(fileName) + flag("dataset", r.Settings) + readingFlags(r.Options)
	}
	flags := dataFlag(fileName) + flag("response", r.Response) + flag("inputs", joinNames(r.Inputs)...) +
		flag("likelihood", r.Likelihood) + flag("exposure", r.Exposure) + flag("positive", r.Positive) + readingFlags(r.Options)
	flags += flag("trials", r.Trials) + flag("aside", joinNames(r.Aside)...) + flag("window", r.Window)
	if r.Covariance != nil {
		flags += flag("covariance", r.Covariance.Name)
	}
	if r.Holdout != 0 {
		flags += flag("holdout", fmt.Sprint(r.Holdout))
	}
	if r.Grid != 0 {
		flags += flag("grid", strconv.Itoa(r.Grid))
	}
	if r.RawInputs {
		flags += " --raw-inputs"
	}
	return flags
}

// FlagsAt returns the flags that read a data set's rows again from a path. Its own Flags know only the file's name, and
// a built-in data set on other rows has none, so that takes the options that they were read with.
func FlagsAt(d *datasets.Dataset, path string, o table.Options) string {
	if d.Flags == "" {
		return dataFlag(path) + readingFlags(o)
	}
	return dataFlag(path) + strings.TrimPrefix(d.Flags, dataFlag(d.FileName))
}

// SplitNames reads a flag's list of columns, where \, is a comma within a name. Any other backslash is itself.
func SplitNames(list string) (names []string) {
	for part := range strings.SplitSeq(list, ",") {
		if last := len(names) - 1; last >= 0 && strings.HasSuffix(names[last], `\`) {
			names[last] = strings.TrimSuffix(names[last], `\`) + "," + part
		} else {
			names = append(names, part)
		}
	}
	if last := len(names) - 1; names[last] == "" {
		return names[:last]
	}
	return names
}

// joinNames writes names as lists for SplitNames. A name that ends in a backslash ends its list, or it would escape
// the comma after it.
func joinNames(names []string) (lists []string) {
	for _, name := range names {
		name = strings.ReplaceAll(name, ",", `\,`)
		if last := len(lists) - 1; last >= 0 && !strings.HasSuffix(lists[last], `\`) {
			lists[last] += "," + name
		} else {
			lists = append(lists, name)
		}
	}
	return lists
}
