package files

import (
	"bufio"
	"encoding/json"
	"fmt"

	"gradlab/internal/plan"
	"gradlab/internal/target"
)

// format goes up only if a field or an array changes its meaning.
const format = 1

// description is target.json.
type description struct {
	Format  int    `json:"format"`
	ID      string `json:"id"`
	Dataset string `json:"dataset"`
	// N is the length of x, and Rank that of v. Each has its Fields end to end.
	N          int                `json:"n"`
	Rank       int                `json:"rank"`
	Rows       int                `json:"rows"`
	Fields     int                `json:"fields"`
	Likelihood string             `json:"likelihood"`
	Parameters map[string]float64 `json:"parameters"`
	PriorMean  float64            `json:"prior_mean"`
	Source     string             `json:"source,omitempty"`
	Columns    map[string]string  `json:"columns,omitempty"`
	LogDensity string             `json:"log_density"`
	Order      string             `json:"order,omitempty"`
	Note       string             `json:"note,omitempty"`
	Basis      basis              `json:"basis"`
	Arrays     map[string]array   `json:"arrays"`
	Inputs     []target.Input     `json:"inputs"`
	Model      *target.Model      `json:"model"`
	// Spec is a run's on this target, once samplers are added.
	Spec spec `json:"spec"`
}

type basis struct {
	Kind  string `json:"kind"`
	Shape []int  `json:"shape"`
	// The rest is for a grid.
	Blocks  []string `json:"blocks,omitempty"`
	Product string   `json:"product,omitempty"`
}

type spec struct {
	Dataset string         `json:"dataset"`
	Model   plan.ModelSpec `json:"model"`
	Grid    *int           `json:"grid,omitempty"`
}

func (e *export) describe() description {
	m, described := e.Model, e.Describe()
	d := description{
		Format: format, ID: e.ID(), Dataset: e.Data.Title(), N: m.N(), Rank: m.Rank(), Rows: m.Prior.N, Fields: m.Fields,
		Likelihood: described.Likelihood, Parameters: described.Parameters, PriorMean: described.PriorMean, Source: described.Source,
		LogDensity: "log p(y | eta) - v @ v / 2, with eta = U @ (sqrt(gamma) * v) + offset. The first term has all its constants, and the second has none.",
		Basis:      basis{Kind: "dense", Shape: e.basis().Shape}, Arrays: map[string]array{},
		Inputs: described.Inputs, Model: described, Spec: spec{e.Spec.Dataset, e.Spec.Model, e.Spec.Grid},
	}
	d.Spec.Model.ThetaPrior = nil
	if m.Family.IsScript() {
		d.Note = NoStan
	}
	if m.Fields > 1 {
		d.Order = "Class k has field k. v and x hold the whole of field 0, then of field 1, and so on: v.reshape(fields, -1) has a row for each. All share U and gamma."
	}
	if e.grid != nil {
		d.Basis.Kind = "grid"
		d.Basis.Product = "Cut w into a piece for each of the blocks, multiply each piece by its block, and join the results as z. " +
			"Then U @ w = (fold_weight * z[fold_index]).sum(axis=1)."
		for _, place := range e.grid.Parts {
			d.Basis.Blocks = append(d.Basis.Blocks, blockName(place))
		}
	}
	var arrays []array
	arrays, d.Columns = e.arrays()
	for _, a := range arrays {
		d.Arrays[a.name] = a
	}
	return d
}

// writeJSON indents what people read, and puts each check on one line after that.
func (e *export) writeJSON(out *bufio.Writer) error {
	text, err := json.MarshalIndent(e.describe(), "", "  ")
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%s,\n  \"checks\": [", text[:len(text)-len("\n}")])
	separator := ""
	for _, c := range e.checks() {
		if text, err = json.Marshal(c); err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\n    %s", separator, text)
		separator = ","
	}
	_, err = fmt.Fprint(out, "\n  ]\n}\n")
	return err
}
