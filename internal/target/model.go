package target

import (
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
)

// Model has every number of a model, unrounded. With the rows, it is enough to build the posterior again.
type Model struct {
	Likelihood string `json:"likelihood"`
	// Formula is a built-in likelihood's, and Source a script's. Its x includes the prior mean, and m is the exposure.
	Formula    string             `json:"formula,omitempty"`
	Source     string             `json:"source,omitempty"`
	Parameters map[string]float64 `json:"parameters"`
	PriorMean  float64            `json:"prior_mean"`
	Mu         float64            `json:"mu"`
	Exposure   *Exposure          `json:"exposure,omitempty"`
	// Trials names a column.
	Trials string `json:"trials,omitempty"`
	// The prior's covariance is the sum of the Terms, with Jitter added to its diagonal.
	Terms    []Term  `json:"terms"`
	Jitter   float64 `json:"jitter"`
	Inputs   []Input `json:"inputs"`
	Response Input   `json:"response"`
	// Classes are the labels that y = 0, 1, … stand for.
	Classes []string `json:"classes,omitempty"`
	Grid    *Grid    `json:"grid,omitempty"`
	// Rows counts those that are fitted. HeldOut has the others that have a response, by their numbers in the file.
	Rows    int     `json:"rows"`
	HeldOut []int   `json:"held_out,omitempty"`
	Fields  int     `json:"fields"`
	Rank    int     `json:"rank"`
	Dropped Dropped `json:"dropped"`
	// Learning says which samplers learn some of these numbers, and so do not use them. Those that all learn are left out.
	Learning string `json:"learning,omitempty"`
}

// Input is a column that the model sees as (value − Centre)/Scale.
type Input struct {
	Name   string  `json:"name"`
	Centre float64 `json:"centre"`
	Scale  float64 `json:"scale"`
	// An indicator is 1 where a Column of text has this Level.
	Column string `json:"column,omitempty"`
	Level  string `json:"level,omitempty"`
	// Unit is set where the value is not the number that the file shows.
	Unit string        `json:"unit,omitempty"`
	Role datasets.Role `json:"role,omitempty"`
	// A longitude is first moved by whole turns, to lie within 360 degrees east of West.
	West *float64 `json:"west,omitempty"`
}

// Exposure multiplies a count's rate. It is a Column, one Value for all rows, or on a grid with an outline, Values.
type Exposure struct {
	Column string    `json:"column,omitempty"`
	Value  float64   `json:"value,omitempty"`
	Values []float64 `json:"values,omitempty"`
}

// Grid says that the rows are cells, whose two inputs count cells from 0. Window has the ends of a user's coordinates.
type Grid struct {
	Side   int              `json:"side"`
	Window *datasets.Window `json:"window,omitempty"`
}

// Dropped describes the directions of one field that the prior leaves out: those whose eigenvalues are Below its smallest.
type Dropped struct {
	Directions int     `json:"directions"`
	Below      float64 `json:"below"`
	// VarianceShare is roughly how much of the posterior's variance they would add.
	VarianceShare num.Float `json:"variance_share"`
}

// Describe takes a pass over the rows.
func (t *Target) Describe() *Model {
	m, data, o := t.Model, t.Data, t.Model.Observations
	described := &Model{
		Likelihood: m.Family.Name, Source: m.Family.Source, Parameters: map[string]float64{}, PriorMean: o.Mean, Mu: o.Offset,
		Jitter: m.Covariance.Jitter, Inputs: inputsOf(data), Response: Input{Name: data.ResponseName, Scale: 1}, Classes: data.Classes,
		Rows: m.Prior.N, Fields: m.Fields, Rank: m.Rank(), Learning: t.DescribeLearning(),
		Dropped: Dropped{Directions: m.Prior.N - len(m.Prior.Gamma), Below: slices.Min(m.Prior.Gamma)},
	}
	if !m.Family.IsScript() {
		described.Formula = strings.Replace(m.Family.Formula, "mᵢ exp xᵢ", "mᵢ exp(xᵢ + μ)", 1)
	}
	if slices.ContainsFunc(t.Entries, func(e *engine.Entry) bool { return !e.LearnsParameters() }) {
		for _, p := range m.Family.Parameters {
			described.Parameters[p.Name] = p.Of(o)
		}
	}
	switch m.Family.Response {
	case model.Successes:
		described.Trials = data.ExposureName
	case model.Counts:
		described.Exposure = exposureOf(data)
	}
	for _, term := range m.Covariance.Terms {
		described.Terms = append(described.Terms, termOf(term, data))
	}
	if t.Spec.AllLearn() {
		learnt := &described.Terms[m.Covariance.ThetaTerm]
		learnt.Variance, learnt.Lengthscale, learnt.Lengthscales = 0, 0, nil
	}
	if data.DatedResponse {
		described.Response.Unit = days
	}
	if data.Grid > 0 {
		described.Grid = &Grid{data.Grid, data.Window}
	}
	for _, i := range data.Unobserved.HeldOut() {
		described.HeldOut = append(described.HeldOut, data.Unobserved.Rows[i])
	}
	if described.Dropped.Directions > 0 {
		described.Dropped.VarianceShare = num.Float(m.Truncation().Variance)
	}
	return described
}

const days = "days since 1970"

// UsedInputs leaves out those that no kernel sees, such as identifiers.
func UsedInputs(data *datasets.Dataset) []int {
	return slices.DeleteFunc(linalg.Indices(data.Scaled.Cols), func(k int) bool { return data.SourceOf(k).Unused() })
}

func inputsOf(data *datasets.Dataset) []Input {
	const white = 255
	if data.Centre == nil { // built-in images are scaled as they are read
		return []Input{{Name: "every pixel", Scale: white}}
	}
	inputs := []Input{}
	for _, k := range UsedInputs(data) {
		name, source := data.InputNames[k], data.SourceOf(k)
		input := Input{Name: name, Centre: data.Centre[k], Scale: data.Spread[k], Role: source.Role}
		switch {
		case source.Levels != nil:
			input.Column, input.Level = source.Name, name[len(source.Name+"="):]
		case data.Grid > 0:
			input.Unit, input.Role = "cells, from 0", ""
		case data.DatedInput(k):
			input.Unit = days
		case source.HundredPercent == 1:
			input.Unit = "shares, so that 100% is 1"
		case source.Role == datasets.Longitude || source.Role == datasets.WholeLongitude:
			input.West = &source.West
		}
		inputs = append(inputs, input)
	}
	return inputs
}

func exposureOf(data *datasets.Dataset) *Exposure {
	switch {
	case data.Grid == 0 && data.ExposureName != "":
		return &Exposure{Column: data.ExposureName}
	case slices.Min(data.Exposure) == slices.Max(data.Exposure):
		return &Exposure{Value: data.Exposure[0]}
	}
	return &Exposure{Values: data.Exposure}
}
