package viz

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/linalg"
)

// A thumbnail's size, and its colours, which read on both themes.
const thumbnailWidth, thumbnailHeight, thumbnailDots = 120, 72, 260

var thumbnailColours = []string{"#3d8bdb", "#e8842c", "#2aa876", "#b066d6"}

// Thumbnail is a small picture of a data set's rows, as SVG with no text.
func Thumbnail(d *datasets.Dataset) []byte {
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" stroke-linecap="round">`, thumbnailWidth, thumbnailHeight)
	rows := linalg.Spread(len(d.Y), thumbnailDots)
	switch {
	case d.ImageSide > 0:
		svg = appendImages(svg, d)
	case d.Grid > 0:
		svg = appendCells(svg, d)
	case d.Response().IsClass():
		components := leadingComponents(d, rows)
		svg = appendDots(svg, components[0], components[1], pick(d.Y, rows))
	default:
		svg = appendDots(svg, closestInput(d, rows), pick(d.Y, rows), make([]float64, len(rows)))
	}
	return append(svg, "</svg>"...)
}

// thumbnailInputs bounds those that a wide table's picture is made from.
const thumbnailInputs = 40

func someOfInput(d *datasets.Dataset, input int, rows []int) (values []float64) {
	for _, row := range rows {
		values = append(values, d.Scaled.Row(row)[input])
	}
	return values
}

// closestInput is the one that the response follows most closely.
func closestInput(d *datasets.Dataset, rows []int) []float64 {
	best, closest := someOfInput(d, 0, rows), 0.0
	for input := range min(d.Scaled.Cols, thumbnailInputs) {
		values := someOfInput(d, input, rows)
		if r := math.Abs(stat.Correlation(values, pick(d.Y, rows), nil)); r > closest {
			best, closest = values, r
		}
	}
	return best
}

// leadingComponents is the rows in a plane: their own inputs if that is all they have, or else two principal components.
func leadingComponents(d *datasets.Dataset, rows []int) [2][]float64 {
	inputs := min(d.Scaled.Cols, thumbnailInputs)
	points := mat.NewDense(len(rows), inputs, nil)
	for input := range inputs {
		points.SetCol(input, someOfInput(d, input, rows))
	}
	var pc stat.PC
	if inputs == 1 || len(rows) == 1 {
		return [2][]float64{mat.Col(nil, 0, points), pick(d.Y, rows)}
	} else if inputs > 2 && pc.PrincipalComponents(points, nil) {
		var directions, turned mat.Dense
		pc.VectorsTo(&directions)
		turned.Mul(points, &directions)
		points = &turned
	}
	return [2][]float64{mat.Col(nil, 0, points), mat.Col(nil, 1, points)}
}

func appendDots(svg []byte, x, y, classes []float64) []byte {
	across, up := spanOf(x).axis("", 0.04), spanOf(y).axis("", 0.06)
	paths := make([][]byte, len(thumbnailColours))
	for i, class := range classes {
		path := &paths[int(class)%len(paths)]
		*path = fmt.Appendf(*path, "M%.1f %.1fh0", thumbnailWidth*(x[i]-across.Min)/(across.Max-across.Min), thumbnailHeight*(up.Max-y[i])/(up.Max-up.Min))
	}
	for class, path := range paths {
		svg = fmt.Appendf(svg, `<path d="%s" stroke="%s" stroke-width="3.4" opacity=".85"/>`, path, thumbnailColours[class])
	}
	return svg
}

// appendCells has a dot for each cell with a point in it, the larger the coarser the grid.
func appendCells(svg []byte, d *datasets.Dataset) []byte {
	counted := slices.DeleteFunc(linalg.Indices(len(d.Y)), func(row int) bool { return d.Y[row] == 0 })
	var path []byte
	for _, k := range linalg.Spread(len(counted), thumbnailDots) {
		cell := d.Raw.Row(counted[k])
		path = fmt.Appendf(path, "M%.1f %.1fh0", thumbnailWidth*(cell[0]+0.5)/float64(d.Grid), thumbnailHeight*(1-(cell[1]+0.5)/float64(d.Grid)))
	}
	return fmt.Appendf(svg, `<path d="%s" stroke="%s" stroke-width="%.1f"/>`, path, thumbnailColours[2], min(7, max(3, 150/float64(d.Grid))))
}

// appendImages shows the first image of each of up to six classes.
func appendImages(svg []byte, d *datasets.Dataset) []byte {
	const across, most = 3, 6
	shown := min(len(d.Classes), most)
	down := (shown + across - 1) / across
	for class := range shown {
		var path []byte
		image := d.Raw.Row(slices.Index(d.Y, float64(class)))
		half := slices.Max(image) / 2
		for pixel, ink := range image {
			if ink > half {
				path = fmt.Appendf(path, "M%d %dh0", pixel%d.ImageSide, pixel/d.ImageSide)
			}
		}
		size := float64(thumbnailWidth / across)
		svg = fmt.Appendf(svg, `<path transform="translate(%g %g) scale(%.3g)" d="%s" stroke="%s" stroke-width="1.6"/>`,
			size*float64(class%across), (thumbnailHeight-size*float64(down))/2+size*float64(class/across), size/float64(d.ImageSide), path, thumbnailColours[3])
	}
	return svg
}
