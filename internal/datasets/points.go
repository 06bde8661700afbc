package datasets

import (
	"io"

	"gradlab/internal/linalg"
)

// Window is the rectangle that a point pattern was observed in: the low and high end of each coordinate.
type Window [2][2]float64

// Binned counts points in the cells of the data set's grid. A point on the far edge goes to the last cell.
func (e Info) Binned(sources []Source, points linalg.Dense, window Window) *Dataset {
	side := e.Grid
	d := &Dataset{Info: e, Sources: sources, ResponseName: "count", Y: make([]float64, side*side)}
	for point := range points.Rows {
		cell := 0
		for axis, ends := range window {
			cell = cell*side + min(side-1, int((points.Row(point)[axis]-ends[0])/(ends[1]-ends[0])*float64(side)))
		}
		d.Y[cell]++
	}
	cells := NewRows{Raw: linalg.NewDense(len(d.Y), 2)}
	for cell := range d.Y {
		copy(cells.Raw.Row(cell), []float64{float64(cell / side), float64(cell % side)})
	}
	d.SetInputs(cells)
	d.Sources = nil // the inputs are cells now, not coordinates
	return d
}

// pointsIn loads a list of points.
func pointsIn(window Window) func(Info, io.Reader) (*Dataset, error) {
	return func(e Info, file io.Reader) (*Dataset, error) {
		names, points, err := readNumbers(file)
		return e.Binned(NumberSources(names), points.Raw, window), err
	}
}
