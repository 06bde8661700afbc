package datasets

import (
	"fmt"
	"io"
	"math"

	"gradlab/internal/linalg"
)

// Window is the rectangle that a point pattern was observed in: the low and high end of each coordinate.
type Window [2][2]float64

// Width is the window's along one axis.
func (w Window) Width(axis int) float64 { return w[axis][1] - w[axis][0] }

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
	return d
}

// Coordinate is the place of a cell's centre along one axis, for a data set with a Window. CellAt is its inverse.
func (d *Dataset) Coordinate(axis int, cell float64) float64 {
	return d.Window[axis][0] + (cell+0.5)*d.Window.Width(axis)/float64(d.Grid)
}

// CellAt counts in cells from the centre of the first.
func (d *Dataset) CellAt(axis int, coordinate float64) float64 {
	return (coordinate-d.Window[axis][0])/d.Window.Width(axis)*float64(d.Grid) - 0.5
}

// pointsIn loads a list of points.
func pointsIn(window Window) func(Info, io.Reader) (*Dataset, error) {
	return func(e Info, file io.Reader) (*Dataset, error) {
		names, points, err := readNumbers(file)
		d := e.Binned(NumberSources(names), points.Raw, window)
		d.Sources = nil // it has no Window to place new rows in
		return d, err
	}
}

// Surveyed is the share of a cell that lies in the window, for a data set with a Window. The place counts in cells.
func (d *Dataset) Surveyed(place []float64) float64 {
	const rounding = 1e-9
	row := 0
	for _, cells := range place {
		if cells < -0.5-rounding || cells > float64(d.Grid)-0.5+rounding {
			return 0
		}
		row = row*d.Grid + min(max(int(math.Round(cells)), 0), d.Grid-1)
	}
	return min(1, d.Exposure[row]*float64(d.Grid*d.Grid))
}

// CoarserGrids lists the sides that the data set's cells can be merged to, its own last. It is empty without a grid.
func (e Info) CoarserGrids() (sides []int) {
	for side := 2; side <= e.Grid; side++ {
		if e.Grid%side == 0 {
			sides = append(sides, side)
		}
	}
	return sides
}

// OnGrid merges square blocks of cells, to one of CoarserGrids.
func (d *Dataset) OnGrid(side int) *Dataset {
	if side == d.Grid {
		return d
	}
	info, width := d.Info, d.Grid/side
	info.Grid = side
	info.Description += fmt.Sprintf(" Its cells are merged to %d × %[1]d here.", side)
	merged := info.Binned(NumberSources(d.InputNames), linalg.Dense{}, Window{})
	clear(merged.Exposure)
	for row, count := range d.Y {
		cell := int(d.Raw.Row(row)[0])/width*side + int(d.Raw.Row(row)[1])/width
		merged.Y[cell] += count
		merged.Exposure[cell] += d.Exposure[row]
	}
	merged.Sources, merged.Window, merged.Provenance, merged.Rationale = d.Sources, d.Window, d.Provenance, d.Rationale
	return merged
}
