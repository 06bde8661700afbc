// Package fitcheck holds a fitted model to its own rows, each predicted from the others.
//
// A fault must be both beyond chance and large enough to matter. Without the second, every long table would have one.
package fitcheck

import (
	"fmt"
	"math"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
	"gradlab/internal/turn"
)

// significance is the highest probability with which one kind of test fails a model that is right, however many columns it looks at.
const significance = 0.002

// fewestRows is the least that a test is made on.
const fewestRows = 10

// Fit is a model with its predictions of some of a data set's rows.
type Fit struct {
	Data *datasets.Dataset
	// Rows are the data set's, in the order of the observations. They are nil for a grid's merged cells.
	Rows         []int
	Family       model.Family
	Observations model.Observations
	// LeftOut has each latent value given the other rows, without the prior mean. Its fields lie end to end.
	LeftOut []evidence.Moments
}

type checker struct {
	Fit
	yield       turn.Yield
	predictions []prediction
	// scores has each row's normal score: they are standard normal if the model is right.
	scores []float64
	found  datasets.Check
}

// Check makes every test. It returns nil if a script fails to predict the rows.
func Check(fit Fit, yield turn.Yield) *datasets.Check {
	c := &checker{Fit: fit, yield: yield, found: datasets.Check{Coverage: math.NaN()}}
	if len(fit.Observations.Y) < fewestRows {
		return new(c.found)
	}
	if c.predict() != nil {
		return nil
	}
	columns := c.columns()
	c.checkCensoring(columns)
	c.checkMean()
	c.checkParts(columns)
	c.checkCoverage()
	c.checkSkew()
	c.checkLimits()
	c.checkGroups(columns)
	c.checkNeighbours(columns)
	c.found.Rows = len(c.predictions)
	if !c.ofClasses() {
		c.found.Coverage = coverage(c.predictions)
	}
	return new(c.found) // a copy, which keeps nothing else alive
}

func (c *checker) fail(kind datasets.FaultKind, format string, args ...any) {
	c.found.Faults = append(c.found.Faults, datasets.Fault{Kind: kind, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) ofClasses() bool { return c.Family.Response.IsClass() }

func coverage(predictions []prediction) float64 {
	return share(predictions, func(p prediction) bool { return p.covered })
}

func share[T any](items []T, holds func(T) bool) (share float64) {
	for _, item := range items {
		if holds(item) {
			share++
		}
	}
	return share / float64(len(items))
}
