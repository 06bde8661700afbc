package intake

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
)

// holdOut moves a share of the observed rows, whose responses have been set, to those that are only predicted.
func (b *builder) holdOut(observed, predicted []int, exposure *table.Column) (fitted, unfitted []int, err error) {
	held, err := b.pickHeldOut()
	if err != nil {
		return nil, nil, err
	}
	allY, allExposure, responses := b.Y, b.Exposure, map[int]float64{}
	b.Y, b.Exposure, unfitted = nil, nil, predicted
	for k, i := range observed {
		if held[k] {
			unfitted, responses[i] = append(unfitted, i), allY[k]
			continue
		}
		fitted, b.Y = append(fitted, i), append(b.Y, allY[k])
		if allExposure != nil {
			b.Exposure = append(b.Exposure, allExposure[k])
		}
	}
	slices.Sort(unfitted)
	for _, i := range unfitted {
		if y, known := responses[i]; known {
			b.Unobserved.Y = append(b.Unobserved.Y, y)
		} else if b.Holdout != nil {
			b.Unobserved.Y = append(b.Unobserved.Y, math.NaN())
		}
	}
	if b.ExposureName != "" {
		b.Unobserved.Exposure, err = exposuresIn(b.table, exposure, unfitted, b.family)
	}
	return fitted, unfitted, err
}

// pickHeldOut marks rows by a fixed shuffle. Each class gives its share, and keeps a row in the fit.
func (b *builder) pickHeldOut() ([]bool, error) {
	share, n := b.recipe.Holdout, len(b.Y)
	held := make([]bool, n)
	if share == 0 {
		return held, nil
	} else if inRange := share > 0 && share < 1; !inRange {
		return nil, fmt.Errorf("holdout: takes a share between 0 and 1, such as 0.2, not %g", share)
	}
	rows, places, sizes, seen := rand.New(rand.NewPCG(2, 2)).Perm(n), make([]float64, n), map[float64]float64{}, map[float64]float64{}
	classOf := func(i int) float64 {
		if b.Classes == nil {
			return 0
		}
		return b.Y[i]
	}
	for _, i := range rows {
		sizes[classOf(i)]++
	}
	for _, i := range rows {
		seen[classOf(i)]++
		places[i] = (seen[classOf(i)] - 0.5) / sizes[classOf(i)]
		if seen[classOf(i)] == sizes[classOf(i)] {
			places[i] = 1
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
	count := int(math.Round(share * float64(n)))
	if count < 1 || count > n-len(sizes) {
		return nil, fmt.Errorf("holdout: %g of %s is %d, which leaves none to check on or too few to fit", share, english.Plural(n, "row", ""), count)
	}
	for _, i := range rows[:count] {
		held[i] = true
	}
	b.Holdout = &datasets.Holdout{Share: share}
	b.note("%d of the %d rows, picked at random, are held out. They have no part in the fit or in the choice of the model.", count, n)
	return held, nil
}
