package files

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/target"
)

// array is a number, a vector or a matrix, which is read a row at a time. The first two are one row.
type array struct {
	name    string
	Shape   []int  `json:"shape"`
	Meaning string `json:"meaning"`
	whole   bool
	// row's result lasts until the next call.
	row func(i int) []float64
}

func vector(name, meaning string, values []float64) array {
	return array{name: name, Meaning: meaning, Shape: []int{len(values)}, row: func(int) []float64 { return values }}
}

func matrix(name, meaning string, m linalg.Dense) array {
	return array{name: name, Meaning: meaning, Shape: []int{m.Rows, m.Cols}, row: m.Row}
}

func (a array) asWhole() array {
	a.whole = true
	return a
}

func (a array) rows() int {
	if len(a.Shape) < 2 {
		return 1
	}
	return a.Shape[0]
}

// logOfZero stands for −∞, which JSON lacks and which makes 0·η NaN. Its exponential is exactly 0 all the same.
const logOfZero = -1000

// offsets are what the likelihood adds to U(√γ v) in each row.
func offsets(m *model.Model) []float64 {
	o := m.Observations
	offset := slices.Repeat([]float64{o.Mean}, len(o.Y))
	if m.Family.Response == model.Counts && !m.Family.IsScript() {
		for i := range offset {
			offset[i] += o.Offset + max(logOfZero, math.Log(o.ExposureAt(i)))
		}
	}
	return offset
}

// basis is U in float64, which holds a float32 exactly.
func (e *export) basis() array {
	prior := e.Model.Prior
	row, read := make([]float64, len(prior.Gamma)), prior.Row
	if e.grid != nil {
		read = e.grid.Row
	}
	return array{name: "U", Meaning: "the prior's eigenvectors, as columns", Shape: []int{prior.N, len(row)}, row: func(i int) []float64 {
		e.yield.Every(16, i)
		read(row, i)
		return row
	}}
}

func (e *export) inputs(used []int) array {
	scaled, row := e.Model.Inputs, make([]float64, len(used))
	return array{name: "inputs", Meaning: "the inputs, scaled as the kernel sees them", Shape: []int{scaled.Rows, len(used)}, row: func(i int) []float64 {
		e.yield.Every(1024, i)
		for at, k := range used {
			row[at] = scaled.Row(i)[k]
		}
		return row
	}}
}

func blockName(place int) string { return fmt.Sprint("block_", place+1) }

func (e *export) blocks() (arrays []array) {
	for place, block := range e.grid.Blocks {
		arrays = append(arrays, matrix(blockName(place), "eigenvectors of one block of the folded covariance, as columns", block))
	}
	return arrays
}

// arrays lists those of target.npz. columns has the array's name for each column that a script reads.
func (e *export) arrays() (arrays []array, columns map[string]string) {
	m, o := e.Model, e.Model.Observations
	arrays = []array{vector("gamma", "the prior's eigenvalues", m.Prior.Gamma)}
	if e.grid == nil || m.Prior.N*len(m.Prior.Gamma) <= mostPlain {
		arrays = append(arrays, e.basis())
	}
	if e.grid != nil {
		arrays = append(append(arrays, e.blocks()...),
			matrix("fold_index", "the elements of z, from 0, that make each row of Uw", e.grid.Index).asWhole(),
			matrix("fold_weight", "the weights of those elements", e.grid.Weight))
	}
	arrays = append(arrays,
		vector("y", "the response; classes count from 0", o.Y),
		vector("offset", "what the likelihood adds to U(√γ v): the prior mean, and for counts μ and the log of the exposure", e.offset))
	if m.Family.Response == model.Successes && !m.Family.IsScript() {
		arrays = append(arrays, vector("trials", "what each row's successes are out of", o.Exposure))
	}
	if used := target.UsedInputs(e.Data); len(used) > 0 {
		arrays = append(arrays, e.inputs(used))
	}
	if datasets.IsOwn(e.Data.Name) && e.Data.Grid == 0 {
		numbers := make([]float64, len(e.Data.Rows))
		for i, row := range e.Data.Rows {
			numbers[i] = float64(row)
		}
		arrays = append(arrays, vector("row", "each row's number in your file", numbers).asWhole())
	}
	columns = map[string]string{}
	for _, column := range slices.Sorted(maps.Keys(o.Columns)) {
		name := column
		for name == "U" || slices.ContainsFunc(arrays, func(a array) bool { return a.name == name }) {
			name = "column_" + name
		}
		arrays, columns[column] = append(arrays, vector(name, "a column that the likelihood's script reads", o.Columns[column])), name
	}
	return arrays, columns
}
