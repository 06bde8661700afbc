package datasets

import (
	"io"
)

// Window is the rectangle that a point pattern was observed in: the low and high end of each coordinate.
type Window [2][2]float64

// binned counts points in the cells of the entry's grid. A point on the far edge goes to the last cell.
func (e Entry) binned(names []string, coordinates [][]float64, window Window) *Dataset {
	side := e.Grid
	d := &Dataset{Entry: e, InputNames: names, ResponseName: "count", Y: make([]float64, side*side)}
	for point := range coordinates[0] {
		cell := 0
		for axis, ends := range window {
			cell = cell*side + min(side-1, int((coordinates[axis][point]-ends[0])/(ends[1]-ends[0])*float64(side)))
		}
		d.Y[cell]++
	}
	var across, up []float64
	for cell := range d.Y {
		across, up = append(across, float64(cell/side)), append(up, float64(cell%side))
	}
	d.setInputs([][]float64{across, up})
	return d
}

// pointsIn loads a list of points.
func pointsIn(window Window) func(Entry, io.Reader) (*Dataset, error) {
	return func(e Entry, file io.Reader) (*Dataset, error) {
		names, columns, err := ReadNumbers(file)
		if err != nil {
			return nil, err
		}
		return e.binned(names, columns, window), nil
	}
}
