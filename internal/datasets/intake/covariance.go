package intake

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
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

// readMatrix takes a square of numbers, which may have names above it, beside it, or both.
func readMatrix(budget turn.Budget, content []byte, o table.Options) (matrix linalg.Dense, names []string, err error) {
	t, err := table.ReadWithin(budget, content, o)
	if err != nil {
		return matrix, nil, err
	}
	// Numbers above the columns, as pandas writes, look like a first row.
	if extra := len(t.Rows) - len(t.Columns); !t.HasHeader && o.Header == "" && (extra == 1 || math.IsNaN(t.Columns[0].Values[0])) && countsUp(t) {
		o.Header = "yes"
		return readMatrix(budget, content, o)
	}
	columns := t.Columns
	if first := columns[0]; first.RowNames || first.Kind == table.Text || (len(columns) == len(t.Rows)+1 && t.HasHeader) {
		names, columns = first.Cells, columns[1:]
	}
	if len(columns) != len(t.Rows) {
		return matrix, nil, fmt.Errorf("it is not square: it has %d rows and %d columns of numbers", len(t.Rows), len(columns))
	}
	budget.Take(linalg.DenseBytes(len(columns), len(columns)) + linalg.EigenBytes(len(columns)))
	matrix = linalg.NewDense(len(columns), len(columns))
	for j, c := range columns {
		if c.Fault != nil {
			return matrix, nil, c.Fault
		}
		for i, v := range c.Values {
			if matrix.Row(i)[j] = v; math.IsNaN(v) || c.Kind != table.Number {
				return matrix, nil, t.Complain(c, i, "a number is needed here, not %.40q", c.Cells[i])
			}
		}
		if t.HasHeader && len(names) == j {
			names = append(names, c.Name)
		}
	}
	return matrix, names, nil
}

// countsUp says whether a table's first row has whole numbers that all differ.
func countsUp(t *table.Table) bool {
	seen := map[string]bool{}
	for _, c := range t.Columns[1:] {
		if _, err := strconv.Atoi(c.Cells[0]); err != nil || seen[c.Cells[0]] {
			return false
		}
		seen[c.Cells[0]] = true
	}
	return len(t.Columns) > 2
}

// checkCovariance refuses a matrix that is no covariance. What a file's rounding explains, it mends.
func (b *builder) checkCovariance(c linalg.Dense) (linalg.Dense, error) {
	const rounding = 1e-6
	largest := 0.0
	for i := range c.Rows {
		if largest = max(largest, c.Row(i)[i]); c.Row(i)[i] < 0 {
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
