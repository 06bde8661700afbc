package intake

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
)

// readCovariance sets the user's own C, and returns a column that says which of its rows each of the table's is, from 1.
func (b *builder) readCovariance(response *table.Column) (*table.Column, error) {
	matrix, names, err := readMatrix(b.table.Budget, b.recipe.Covariance.Content, table.Options{Decimal: b.recipe.Decimal, Dates: "none"})
	if err == nil {
		b.Table, err = b.checkCovariance(matrix)
	}
	if err != nil {
		return nil, fmt.Errorf("covariance: %w", err)
	}
	rows := table.EmptyColumn("covariance_row", len(b.table.Rows))
	rows.Kind, rows.Values = table.Number, b.matchNames(names, response)
	switch {
	case rows.Values != nil:
	case matrix.Rows != len(b.table.Rows):
		return nil, fmt.Errorf("covariance: it has %d rows, and the data have %d; give a row for each, or name its rows as a column of the data does", matrix.Rows, len(b.table.Rows))
	default:
		b.note("Your covariance's rows are taken to be in the order of the data's.")
		for i := range b.table.Rows {
			rows.Values = append(rows.Values, float64(i+1))
		}
	}
	if b.recipe.Model.Kernel == "" {
		b.note("It is the whole prior, so no other column has an effect. --kernel covariance+linear adds those that --inputs names.")
	}
	return rows, nil
}

// matchNames looks for a column of the data whose every cell is one of the matrix's names. Rows may share one.
func (b *builder) matchNames(names []string, response *table.Column) []float64 {
	places := map[string]float64{}
	for i, name := range names {
		places[name] = float64(i + 1)
	}
	var best []float64
	var by *table.Column
	// A column of small numbers may match by chance, so most of the names must be used.
	most := len(names) / 2
	for _, c := range b.table.Columns {
		var found []float64
		for _, cell := range c.Cells {
			if places[cell] == 0 {
				break
			}
			found = append(found, places[cell])
		}
		if used := len(slices.Compact(slices.Sorted(slices.Values(found)))); c != response && len(found) == len(c.Cells) && len(places) == len(names) && used > most {
			best, by, most = found, c, used
		}
	}
	if best != nil {
		b.note("Your covariance's rows are matched to the data's by the names in %.60q.", by.Name)
	}
	return best
}

// checkCovariance refuses a matrix that is no covariance. What a file's rounding explains, it mends.
func (b *builder) checkCovariance(c linalg.Dense) (linalg.Dense, error) {
	const rounding = 1e-6
	largest := 0.0
	for i := range c.Rows {
		largest = max(largest, c.Row(i)[i])
		if c.Row(i)[i] < 0 {
			return c, fmt.Errorf("it is not positive semi-definite: row %d has the variance %g", i+1, c.Row(i)[i])
		}
	}
	if largest == 0 {
		return c, errors.New("its diagonal is all 0, so it is not positive semi-definite or gives no row any variance; is it a table of distances or neighbours?")
	}
	factor := linalg.NewCholesky(c.Rows)
	factor.Yield = b.table.Budget.Yield
	for i := range c.Rows {
		for j := range i {
			below, above := c.Row(i)[j], c.Row(j)[i]
			if math.Abs(below-above) > rounding*largest {
				return c, fmt.Errorf("it is not symmetric: row %d, column %d has %g, and row %[2]d, column %[1]d has %[4]g", j+1, i+1, above, below)
			}
			c.Row(i)[j], c.Row(j)[i] = (below+above)/2, (below+above)/2
		}
	}
	for i := range c.Rows {
		copy(factor.R.Row(i), c.Row(i))
	}
	if factor.Factorise() {
		return c, nil
	}

	values, vectors, err := linalg.SymmetricEigen(c, factor.Yield)
	if err != nil {
		return c, err
	}
	if smallest := values[len(values)-1]; smallest < -rounding*values[0] {
		return c, fmt.Errorf("it is not positive semi-definite: its smallest eigenvalue is %.3g, beside a largest of %.3g; if it was rounded, write more digits", smallest, values[0])
	}
	for k, value := range values {
		floats.Scale(math.Sqrt(max(value, 0)), vectors.Row(k))
	}
	return linalg.Mul(vectors.Transposed(), vectors, linalg.Product{Yield: factor.Yield}), nil
}
