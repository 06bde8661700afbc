package intake

import (
	"gonum.org/v1/gonum/spatial/r2"

	"gradlab/internal/linalg"
)

// The windows that a list of points may have been surveyed in.
const (
	windowBox  = "box"
	windowHull = "hull"
)

// Windows lists them.
var Windows = []string{windowBox, windowHull}

// survey scales each cell's exposure by its share of the window. Unless the user says, that is the box where the
// points' hull nearly fills it, or they are too few to tell.
func (b *builder) survey(points linalg.Dense) {
	const fewest, nearlyAll = 30, 0.9
	if b.recipe.Window == windowBox {
		return
	}
	inCells := make([]r2.Vec, points.Rows)
	for i := range inCells {
		inCells[i] = r2.Vec{X: b.CellAt(0, points.Row(i)[0]), Y: b.CellAt(1, points.Row(i)[1])}
	}
	outline := hullOf(inCells).grownFor(len(inCells))
	shares, total := make([]float64, len(b.Y)), 0.0
	for cell := range shares {
		b.table.Budget.Yield.Every(rowsInTurn, cell)
		shares[cell] = outline.shareOfCell(r2.Vec{X: b.Raw.Row(cell)[0], Y: b.Raw.Row(cell)[1]})
		total += shares[cell] / float64(len(shares))
	}
	if total < 1/float64(len(shares)) || (b.recipe.Window == "" && (total > nearlyAll || len(inCells) < fewest)) {
		b.note("All of the box counts as surveyed, as the points do not show a smaller window; --window hull takes their outline.")
		return
	}
	for cell, share := range shares {
		if b.Y[cell] > 0 { // a point on the very edge
			share = max(share, 0.01)
		}
		b.Exposure[cell] *= share
	}
	b.note("The window is taken to be the points' convex outline, a little enlarged, which is %.0f%% of the box. Cells outside it count as not surveyed, "+
		"and a bay or a hole inside it as empty. If all of the box was surveyed, give --window box.", 100*total)
}
