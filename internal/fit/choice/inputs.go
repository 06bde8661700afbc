package choice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// inputs says how a data set's inputs share lengthscales.
type inputs struct {
	// groups have one each: a number, a column's indicators, or a pair of coordinates. An input that cannot matter is in none.
	groups [][]int
	// scales has each input's natural length in the kernel's units, or model.Idle. Those of a map are the same distance.
	scales []float64
	// place is the group of coordinates, if there is one.
	place []int
	aside []bool
	// typicalDistance is the usual distance between two rows, in scales. Squared distances add up over the inputs.
	typicalDistance float64
}

// inputsOf groups a data set's inputs. With oneLengthscale they form a single group, and share a scale.
func inputsOf(d *datasets.Dataset, oneLengthscale bool) inputs {
	in := inputs{scales: slices.Repeat([]float64{model.Idle}, d.Scaled.Cols), aside: make([]bool, d.Scaled.Cols)}
	sources := d.Sources
	if sources == nil { // the cells or pixels of a built-in data set
		sources = make([]datasets.Source, d.Scaled.Cols)
	}
	first := 0
	for _, source := range sources {
		var group []int
		for range source.InputCount() {
			in.aside[first] = source.Role == datasets.Aside
			if spread := spreadOf(d.Scaled, first); spread > 0 && !source.Unused() {
				group, in.scales[first] = append(group, first), spread
				if source.Levels != nil {
					in.scales[first] = 1
				}
			}
			first++
		}
		if source.Role != "" || d.Grid > 0 {
			in.place = append(in.place, group...)
		} else if group != nil {
			in.groups = append(in.groups, group)
		}
	}
	if in.place != nil {
		in.groups = append(in.groups, in.place)
		in.keepAspect(d)
	}
	in.typicalDistance = math.Sqrt(float64(max(1, len(in.groups))))
	if oneLengthscale {
		typical := in.typicalScale()
		in.groups, in.place = [][]int{nil}, nil
		for input := range in.scales {
			if d.SourceOf(input).Role != datasets.TableRow {
				in.groups[0], in.scales[input] = append(in.groups[0], input), typical
			}
		}
	}
	return in
}

// spreadOf is an input's standard deviation, or less where a few outliers make up most of that.
func spreadOf(scaled linalg.Dense, input int) float64 {
	const enough = 2000
	var values []float64
	varies := false
	for i := range scaled.Rows {
		varies = varies || scaled.Row(i)[input] != scaled.Row(0)[input]
	}
	if !varies {
		return 0
	}
	for _, i := range linalg.Spread(scaled.Rows, max(enough, 4_000_000/scaled.Cols)) {
		values = append(values, scaled.Row(i)[input])
	}
	sd := stat.StdDev(values, nil)
	if math.Abs(sd-1) < 0.05 { // standardised inputs then share a lengthscale exactly
		sd = 1
	}
	slices.Sort(values)
	if middle := values[len(values)*19/20] - values[len(values)/20]; middle > 0 && middle < sd/2 {
		return middle / 3
	}
	return cmp.Or(sd, 1)
}

// keepAspect makes the coordinates' scales the same distance on the ground.
func (in inputs) keepAspect(d *datasets.Dataset) {
	const nearlySquare = 0.05
	distances, squares := map[int]float64{}, 0.0
	for _, input := range in.place {
		distances[input] = d.Spread[input]
		if d.Window != nil {
			distances[input] = d.Window.Width(input)
			if math.Abs(math.Log(d.Window.Width(0)/d.Window.Width(1))) < nearlySquare { // which keeps the grid's symmetry
				distances[input] = 1
			}
		} else if north := d.InputWith(datasets.Latitude); north >= 0 && d.SourceOf(input).Role == datasets.Longitude {
			distances[input] *= max(0.05, math.Cos(stat.Mean(d.Column(north), nil)*math.Pi/180))
		}
		scaled := in.scales[input] * distances[input]
		squares += scaled * scaled / float64(len(in.place))
	}
	for _, input := range in.place {
		in.scales[input] = math.Sqrt(squares) / distances[input]
	}
}

// typicalScale is the root mean square of those that are not idle.
func (in inputs) typicalScale() float64 {
	squares, count := 0.0, 0.0
	for _, scale := range in.scales {
		if scale < model.Idle {
			squares, count = squares+scale*scale, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return math.Sqrt(squares / count)
}
