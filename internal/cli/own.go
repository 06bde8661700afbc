package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/fit"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// ownData are the flags that say how --data is read.
type ownData struct {
	Response   string   `help:"The column to explain (default: one named y or the like, or the last)." placeholder:"COLUMN"`
	Likelihood string   `help:"One of ${likelihoods}, or your own as FILE.py (default: from the response)." placeholder:"NAME"`
	Inputs     []string `help:"The input columns (default: all the others)." placeholder:"A" type:"columns"`
	RawInputs  bool     `help:"Leave the inputs in their own units."`
	Exposure   string   `help:"The column that each count's rate is multiplied by." placeholder:"COLUMN"`
	Trials     string   `help:"The column that says how many trials each row's successes are out of." placeholder:"COLUMN"`
	Aside      []string `help:"Columns for files to show, which the model does not use (default: identifiers)." placeholder:"A" type:"columns"`
	Covariance string   `help:"Your own prior covariance: a square table, with a row for each of the data's." placeholder:"FILE"`
	Holdout    float64  `help:"Keep this share of the rows out of the fit, and report how well they are predicted." placeholder:"SHARE" type:"share"`
	Window     string   `help:"Where points were looked for: box or hull (default: from the points)." placeholder:"SHAPE"`
	Positive   string   `help:"The label that becomes 1." placeholder:"LABEL"`
	Grid       int      `help:"Take two inputs as points, and count them on a grid of this side." placeholder:"N"`
}

// reading are the flags that settle what a file leaves open.
type reading struct {
	Header  string   `help:"Whether the first row has names: yes or no." placeholder:"yes"`
	Decimal string   `help:"What marks decimals: point or comma." placeholder:"MARK"`
	Dates   string   `help:"The order of a date like 01/02/2024: dmy or mdy; or none, to keep 20240131 a number." placeholder:"ORDER"`
	Text    []string `help:"Columns to read as categories, whatever they hold." placeholder:"A" type:"columns"`
	Sheet   string   `help:"The sheet or the Table of a workbook (default: the one that has the table)." placeholder:"NAME"`
}

// readWholeFile hands over a file that may be a table.
func readWholeFile(path string, use func(content []byte) error) error {
	if info, err := os.Stat(path); err == nil && info.Size() > table.MaxBytes {
		return fmt.Errorf("%s: %w", path, table.ErrTooLarge)
	}
	return readFile(path, func(file io.Reader) error {
		content, err := io.ReadAll(io.LimitReader(file, table.MaxBytes+1))
		if err != nil {
			return err
		}
		return use(content)
	})
}

func readTable(path string, o table.Options, wanted ...string) (t *table.Table, err error) {
	err = readWholeFile(path, func(content []byte) (err error) {
		t, err = table.ReadWithin(turn.Budget{}, content, o, wanted...)
		return err
	})
	return t, err
}

// printNotes says how a file was read.
func printNotes(messages io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(messages, note)
	}
}

// readRows applies a built-in data set's settings to the rows of a file.
func readRows(dataset, path string, o table.Options) (*datasets.Dataset, error) {
	info, err := datasets.Find(dataset)
	if err != nil {
		return nil, err
	}
	t, err := readTable(path, o)
	if err != nil {
		return nil, err
	}
	data, err := intake.WithSettings(info, t)
	if err != nil {
		return nil, &table.Failure{Cause: fmt.Errorf("%s: %w", path, err), Notes: t.Notes}
	}
	data.Notes = t.Notes
	return data, nil
}

// rows returns the data set that the flags name. It says how a file was read, above all when it is refused.
func (r *modelFlags) rows(spec plan.Spec, messages io.Writer) (*datasets.Dataset, error) {
	data, err := r.load(spec)
	if err != nil {
		printNotes(messages, table.NotesOf(err))
		return nil, err
	}
	printNotes(messages, data.Notes)
	return data, nil
}

// readsOwnTable says whether --data has a model of its own, and not the settings of the named data set.
func (r *modelFlags) readsOwnTable(name string) bool {
	return r.Data != "" && (name == "" || datasets.IsOwn(name))
}

func (r *modelFlags) load(spec plan.Spec) (*datasets.Dataset, error) {
	name, own := spec.Dataset, r.readsOwnTable(spec.Dataset)
	onlyForTables := r.Own
	onlyForTables.Likelihood = ""
	switch {
	case !own && !reflect.ValueOf(onlyForTables).IsZero():
		return nil, errors.New("--response and the other flags for your own data go with --data, and without --dataset")
	case name == "" && !own:
		return nil, errors.New("dataset: give --dataset, --data or --spec; the data sets are " + helpLists()["datasets"])
	case r.Data == "":
		return datasets.Load(name)
	case !own:
		return readRows(name, r.Data, table.Options(r.Reading))
	}
	o := r.Own
	recipe := intake.Recipe{
		Options: table.Options(r.Reading), Response: o.Response, Likelihood: cmp.Or(spec.Model.Likelihood, o.Likelihood), Exposure: o.Exposure,
		Trials: o.Trials, Positive: o.Positive, Inputs: o.Inputs, Aside: o.Aside, RawInputs: o.RawInputs, Holdout: o.Holdout,
		Grid: o.Grid, Window: o.Window, Model: spec.Constraints(),
	}
	if o.Covariance != "" {
		recipe.Covariance = &intake.File{Name: o.Covariance}
		if err := readFile(o.Covariance, func(file io.Reader) (err error) {
			recipe.Covariance.Content, err = io.ReadAll(io.LimitReader(file, table.MaxBytes+1))
			return err
		}); err != nil {
			return nil, err
		}
	}
	t, err := readTable(r.Data, recipe.Options, recipe.Columns()...)
	if err != nil {
		return nil, err
	}
	data, _, err := fit.Read(0, t, filepath.Base(r.Data), recipe)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Data, err)
	}
	return data, nil
}
