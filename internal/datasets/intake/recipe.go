package intake

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
)

// Recipe says how a table becomes a data set. What is empty is proposed.
type Recipe struct {
	table.Options
	Response, Likelihood, Exposure, Trials string
	// Positive is the label that becomes 1.
	Positive string
	// Aside names columns that are shown in files like the Inputs, and have no effect.
	Inputs, Aside []string
	RawInputs     bool
	// Holdout is the share of the rows to keep out of the fit.
	Holdout float64
	// Grid, if set, takes two inputs as a list of points, and counts them on a grid of this side. Window is one of Windows.
	Grid   int
	Window string
	// Covariance is the user's own C.
	Covariance *File
	// Model is what the user has set of the model, but for the likelihood's name.
	Model datasets.Constraints
	// Settings names a built-in data set whose settings the rows take. The rest of the recipe is then not read.
	Settings string
}

// File is a file's name, as a shell would be given it, and its content.
type File struct {
	Name    string
	Content []byte
}

// RecipeOf reads a recipe from a form or a query.
func RecipeOf(values url.Values) (Recipe, error) {
	r := Recipe{
		Options:  table.Options{Header: values.Get("header"), Decimal: values.Get("decimal"), Dates: values.Get("dates"), Text: values["text"], Sheet: values.Get("sheet")},
		Response: values.Get("response"), Likelihood: values.Get("likelihood"), Exposure: values.Get("exposure"), Positive: values.Get("positive"),
		Inputs: values["input"], RawInputs: values.Get("raw_inputs") != "", Settings: values.Get("settings"),
		Trials: values.Get("trials"), Window: values.Get("window"), Aside: values["set_aside"],
	}
	if names := values.Get("inputs"); names != "" { // as the flag has them
		r.Inputs = slices.Concat(r.Inputs, SplitNames(names))
	}
	if names := values.Get("aside"); names != "" {
		r.Aside = slices.Concat(r.Aside, SplitNames(names))
	}
	if share := strings.TrimSpace(values.Get("holdout")); share != "" {
		var err error
		if r.Holdout, err = strconv.ParseFloat(share, 64); err != nil {
			return r, fmt.Errorf("holdout: takes a share between 0 and 1, such as 0.2, not %.40q", share)
		}
	}
	if side := strings.TrimSpace(values.Get("grid")); side != "" {
		var err error
		if r.Grid, err = strconv.Atoi(side); err != nil {
			return r, fmt.Errorf("grid: takes a whole number, not %.40q", side)
		}
	}
	return r, nil
}

// Fields is the inverse of RecipeOf.
func (r Recipe) Fields() url.Values {
	fields := url.Values{
		"header": {r.Header}, "decimal": {r.Decimal}, "dates": {r.Dates}, "text": r.Text, "sheet": {r.Sheet},
		"response": {r.Response}, "likelihood": {r.Likelihood}, "exposure": {r.Exposure}, "trials": {r.Trials}, "positive": {r.Positive},
		"input": r.Inputs, "set_aside": r.Aside, "settings": {r.Settings}, "window": {r.Window},
	}
	if r.RawInputs {
		fields.Set("raw_inputs", "in their own units")
	}
	if r.Holdout != 0 {
		fields.Set("holdout", fmt.Sprint(r.Holdout))
	}
	if r.Grid != 0 {
		fields.Set("grid", strconv.Itoa(r.Grid))
	}
	maps.DeleteFunc(fields, func(_ string, values []string) bool { return len(values) == 0 || values[0] == "" })
	return fields
}

// Columns lists those that the recipe names, by which a workbook's sheet can be found.
func (r Recipe) Columns() []string {
	names := slices.Concat([]string{r.Response, r.Exposure, r.Trials}, r.Inputs, r.Aside, r.Text)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// fingerprint goes into a data set's name, so its text must not change: links and stored runs hold those names.
// Write a new field into it only when that is set. The sheet needs no place, as its cells go into the name too.
// Nor has the model: a library tells apart data sets that differ only in that.
func (r Recipe) fingerprint() string {
	var later string
	if r.Trials != "" || r.Aside != nil || r.Holdout != 0 || r.Window != "" {
		later = fmt.Sprintf("%q %q %v %q ", r.Trials, r.Aside, r.Holdout, r.Window)
	}
	if r.Covariance != nil {
		later += fmt.Sprintf("%x ", sha256.Sum256(r.Covariance.Content))
	}
	if r.Model.Source != "" { // which says what columns are read
		later += fmt.Sprintf("source %x ", sha256.Sum256([]byte(r.Model.Source)))
	}
	return later + fmt.Sprintf("intake.Recipe{Options:table.Options{Header:%q, Decimal:%q, Dates:%q, Text:%#v}, "+
		"Response:%q, Likelihood:%q, Exposure:%q, Positive:%q, Inputs:%#v, RawInputs:%t, Grid:%d, Settings:%q}",
		r.Header, r.Decimal, r.Dates, r.Text, r.Response, r.Likelihood, r.Exposure, r.Positive, r.Inputs, r.RawInputs, r.Grid, r.Settings)
}
