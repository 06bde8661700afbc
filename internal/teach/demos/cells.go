package demos

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

var roadAxis = viz.Axis{Title: "place", Max: 10}

// trees are points along a road, more of them in some stretches than in others.
func trees() (places []float64) {
	for source := random.New(1, "trees", 0); len(places) < 120; {
		if place := 10 * source.Uniform(); source.Uniform() < math.Exp(1.2*math.Sin(0.9*place)-1.2) {
			places = append(places, place)
		}
	}
	return places
}

// CellEigenvalues are those of a rough prior at the middles of so many cells, the largest first.
func CellEigenvalues(cells int) []float64 {
	middles := mapped(counting(0, cells), func(i float64) float64 { return (i + 0.5) * roadAxis.Max / float64(cells) })
	prior := model.NewCovariance(model.Term{Kernel: model.Exponential, Lengthscale: 4, Variance: 1})
	gamma, _, err := linalg.SymmetricEigen(prior.Matrix(linalg.AsRow(middles).Transposed(), nil), nil)
	if err != nil {
		panic(err) // the matrix is small and well conditioned
	}
	slices.Sort(gamma)
	slices.Reverse(gamma)
	return gamma
}

var cellCount = counter("cells", "Cells", 8, 4, 128)

// Cells counts the same points on finer and finer grids.
var Cells = Demo{
	Name: "cells", Controls: []viz.Control{cellCount},
	Panels: []Panel{
		{"The same trees, counted in cells", "Each tick along the bottom is a tree. Each bar is the count in one cell."},
		{"The prior's eigenvalues", "There is one direction for each cell."},
	},
	show: func(s settings) Picture {
		cells, places := s.count(cellCount), trees()
		counts := binned(places, roadAxis, cells)
		f := viz.Figure{X: roadAxis, Y: viz.Axis{Title: "count", Max: 1.1 * slices.Max(counts), Whole: true}}
		f.Marks = []viz.Mark{bars("", hues[0], f.X, counts), {Kind: viz.Rug, Style: pen(viz.Ink, 1), X: places}}
		f.Note = fmt.Sprintf("A cell has %s trees on average.", rounded(float64(len(places))/float64(cells)))

		gamma := CellEigenvalues(cells)
		g := viz.Figure{X: viz.Axis{Title: "direction number", Min: 0.8, Max: 160, Log: true}, Y: viz.Axis{Title: "eigenvalue γ", Min: 0.005, Max: 150, Log: true}}
		g.Marks = []viz.Mark{dots("", pen(hues[0], 3.5), counting(1, cells), gamma)}
		g.Note = fmt.Sprintf("The largest is %s times the smallest.", rounded(gamma[0]/gamma[cells-1]))
		return pictureOf(f, g)
	},
}
