package intake

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets/table"
)

// RecipeOf reads a recipe from a form or a query.
func RecipeOf(values url.Values) (Recipe, error) {
	r := Recipe{
		Options:  table.Options{Header: values.Get("header"), Decimal: values.Get("decimal"), Dates: values.Get("dates"), Text: values["text"], Sheet: values.Get("sheet")},
		Response: values.Get("response"), Likelihood: values.Get("likelihood"), Exposure: values.Get("exposure"), Positive: values.Get("positive"),
		Inputs: values["input"], RawInputs: values.Get("raw_inputs") != "", Settings: values.Get("settings"),
	}
	if names := values.Get("inputs"); names != "" { // as the flag has them
		r.Inputs = slices.Concat(r.Inputs, strings.Split(names, ","))
	}
	if side := strings.TrimSpace(values.Get("grid")); side != "" {
		var err error
		if r.Grid, err = strconv.Atoi(side); err != nil {
			return r, fmt.Errorf("grid: takes a whole number, not %.40q", side)
		}
	}
	return r, nil
}

// Columns lists those that the recipe names, by which a workbook's sheet can be found.
func (r Recipe) Columns() []string {
	names := slices.Concat([]string{r.Response, r.Exposure}, r.Inputs, r.Text)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// fingerprint goes into a data set's name, so its text must not change: links and stored runs hold those names.
// Write a new field into it only when that is set. The sheet needs no place, as its cells go into the name too.
func (r Recipe) fingerprint() string {
	return fmt.Sprintf("intake.Recipe{Options:table.Options{Header:%q, Decimal:%q, Dates:%q, Text:%#v}, "+
		"Response:%q, Likelihood:%q, Exposure:%q, Positive:%q, Inputs:%#v, RawInputs:%t, Grid:%d, Settings:%q}",
		r.Header, r.Decimal, r.Dates, r.Text, r.Response, r.Likelihood, r.Exposure, r.Positive, r.Inputs, r.RawInputs, r.Grid, r.Settings)
}
