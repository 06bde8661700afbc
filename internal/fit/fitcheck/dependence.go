package fitcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/datasets"
)

// Under a model that is right, a row's residual pulls its neighbours' predictions after it, so their residuals tend the other
// way. These tests look only for residuals that go the same way.

// correlated is a column along which the residuals are alike.
type correlated struct {
	name        string
	correlation float64
}

// checkGroups is an analysis of variance of the scores, by each column's repeated values.
func (c *checker) checkGroups(columns []column) {
	// A column of a few values that the model does not use is an ordinary cause of noise, and no label.
	const mostCorrelation, fewestGroups = 0.1, 6
	// A few groups with a wide spread would pass for dependence, so large scores are capped.
	limit, capped := stat.StdDev(c.scores, nil)/2, slices.Clone(c.scores)
	for row, score := range capped {
		capped[row] = min(max(score, -limit), limit)
	}
	found := bonferroni[correlated]{tests: len(columns)}
	for _, col := range columns {
		c.yield.Now()
		groups := slices.DeleteFunc(col.groups(), func(rows []int) bool { return len(rows) < 2 })
		if len(groups) < fewestGroups {
			continue
		}
		if correlation, _ := withinGroups(c.scores, groups); correlation > mostCorrelation {
			_, pValue := withinGroups(capped, groups)
			found.offer(correlated{col.Name, correlation}, pValue)
		}
	}
	if worst, is := found.significant(); is {
		c.fail(datasets.Dependence, "Rows with the same %.60q miss alike, with a correlation of %.2f. The model counts each as new evidence, so it is too sure of its fit.",
			worst.name, worst.correlation)
	}
}

// withinGroups returns the intraclass correlation of some values, and its p-value.
func withinGroups(values []float64, groups [][]int) (correlation, pValue float64) {
	grouped := at(values, slices.Concat(groups...))
	grandMean, count, rows := stat.Mean(grouped, nil), float64(len(groups)), float64(len(grouped))
	var between, within float64
	for _, group := range groups {
		mean, variance := stat.PopMeanVariance(at(values, group), nil)
		between += float64(len(group)) * (mean - grandMean) * (mean - grandMean) / (count - 1)
		within += float64(len(group)) * variance / (rows - count)
	}
	if between == 0 {
		return 0, 1
	}
	return (between - within) / (between + (rows/count-1)*within), distuv.F{D1: count - 1, D2: rows - count}.Survival(min(between/within, 1e9))
}

// checkNeighbours looks for a signal that is finer than the kernel can follow.
func (c *checker) checkNeighbours(columns []column) {
	const mostCorrelation = 0.2
	if c.found.Has(datasets.Dependence) { // rows of one group are neighbours too
		return
	}
	found := bonferroni[correlated]{tests: len(columns)}
	for _, col := range columns {
		c.yield.Now()
		if !col.isOrdered() {
			continue
		}
		scores := at(c.scores, inOrder(col.values))
		if correlation := stat.Correlation(scores[1:], scores[:len(scores)-1], nil); correlation > mostCorrelation {
			found.offer(correlated{col.Name, correlation}, normalPValue(correlation*math.Sqrt(float64(len(scores)))))
		}
	}
	if worst, is := found.significant(); is {
		c.fail(datasets.Dependence, "Neighbours along %.60q miss alike, with a correlation of %.2f, so the fit leaves out some of the signal.", worst.name, worst.correlation)
	}
}
