package fitcheck

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// Some columns are no cause of the response, but say how it was observed. No residual shows that, so names count too.
const (
	censoringNames = "event cens censor censored censoring uncensored"
	// These mark censoring only beside a response that is named as a time.
	outcomeNames = "status fustat delta dead death died deceased alive observed fail failed failure relapse relapsed churn churned"
	timeNames    = "time futime duration survival lifetime tenure followup hours days weeks months years"

	exposureNames = "exposure exposed population pyears personyears holders trials"
	// These mark an exposure only beside a response that was read as counts. Prices are whole numbers too.
	sizeNames = "pop persons effort area attempts total"
)

func (c *checker) checkCensoring(columns []column) {
	if c.ofClasses() || slices.Min(c.Data.Y) < 0 || c.Family.Columns != nil {
		return
	}
	for _, col := range columns {
		groups := col.groups()
		isFlag := len(groups) == 2 || len(groups) == 3 // a third value is often an end from another cause
		if isFlag && (c.isNamedAsCensoring(col) || c.marksTheLargest(groups)) {
			c.fail(datasets.Censoring, "%.60q looks like a censoring flag, which says whether %.60q was seen or cut short. If so, the model takes lower bounds "+
				"for observations, and its means are too low. A likelihood of your own can allow for that: see the censored example.", col.Name, c.Data.ResponseName)
			return
		}
	}
}

func (c *checker) isNamedAsCensoring(col column) bool {
	named := func(name string) bool { return phrase.NameHas(name, censoringNames) }
	return named(col.Name) || slices.ContainsFunc(col.Levels, named) ||
		(phrase.NameHas(col.Name, outcomeNames) && phrase.NameHas(c.Data.ResponseName, timeNames))
}

// marksTheLargest says whether one of two groups is mostly rows at the largest response, and has all of those: as when
// a study ends.
func (c *checker) marksTheLargest(groups [][]int) bool {
	const fewestValues = 20 // a rating has many rows at its top too
	y := c.Observations.Y
	if len(groups) != 2 || c.Family.Response != model.Measurements || len(slices.Compact(slices.Sorted(slices.Values(y)))) < fewestValues {
		return false
	}
	largest := slices.Max(y)
	countIn := func(group []int) int { return floats.Count(func(v float64) bool { return v == largest }, at(y, group)) }
	for k, group := range groups {
		if count := countIn(group); count >= fewestRows && 4*count >= len(group) && countIn(groups[1-k]) == 0 {
			return true
		}
	}
	return false
}

// ExposureNote names an input that counts seem to be in proportion to, or is empty. The model may fit well enough
// without it, so that is no fault.
func ExposureNote(d *datasets.Dataset, yield turn.Yield) string {
	isCount := func(v float64) bool { return v >= 0 && v == math.Floor(v) }
	kind := d.Response()
	if d.ExposureName != "" || d.Grid > 0 || d.Source != "" || (kind != model.Counts && kind != model.Measurements) || !all(d.Y, isCount) {
		return ""
	}
	evenly := deviance(d.Y, slices.Repeat([]float64{1}, len(d.Y)))
	for _, input := range d.NumberInputs() {
		yield.Now()
		sizes, name := d.Column(input), d.InputNames[input]
		// Any steady rise passes for a proportion over a narrow range, so a column that is not named must be wide.
		mostLeft := 0.0
		if phrase.NameHas(name, exposureNames) || (kind == model.Counts && phrase.NameHas(name, sizeNames)) {
			mostLeft = 1
		} else if kind == model.Counts && slices.Max(sizes) > 3*floats.Sum(sizes)/float64(len(sizes)) {
			mostLeft = 0.3
		}
		if mostLeft > 0 && slices.Min(sizes) > 0 && !d.DatedInput(input) && deviance(d.Y, sizes) < mostLeft*evenly {
			role := "the exposure"
			if all(sizes, isCount) && slices.Min(floats.SubTo(sizes, sizes, d.Y)) >= 0 {
				role += ", or as the trials if each is a success or not"
			}
			return fmt.Sprintf("%.60q looks like an exposure: the counts rise with it. If they are in proportion to it, name it as %s.", name, role)
		}
	}
	return ""
}

func all(values []float64, holds func(float64) bool) bool { return share(values, holds) == 1 }

// deviance is Poisson's, of counts that are in proportion to some sizes.
func deviance(counts, sizes []float64) (sum float64) {
	rate := floats.Sum(counts) / floats.Sum(sizes)
	for i, count := range counts {
		if count > 0 {
			sum += 2 * count * math.Log(count/(rate*sizes[i]))
		}
	}
	return sum
}
