package viz

import (
	"gradlab/internal/datasets"
	"gradlab/internal/linalg"
)

// Bytes is about the most memory that building any one of the board's figures takes.
func (b *Board) Bytes() int {
	const snapshotElements, fewestSnapshots, vectors, perLag, latticePoints = 2_000_000, 16, 8, 96, 1600
	m, longest, curves := b.Model, 0, 0
	for _, s := range b.counted() {
		length := min(s.Kept(), longestSeries)
		longest, curves = max(longest, length), curves+8*length
	}
	fit := 8 * vectors * m.N()
	if m.KeepsW() {
		fit += 8 * max(min(snapshotElements, 128*m.N()), fewestSnapshots*m.N())
	}
	if m.Fields == 1 && len(b.shownInputs()) == 2 {
		fit += linalg.DenseBytes(latticePoints, m.Rank())
		if anyLearns(b.Plan) {
			fit += linalg.CholeskyBytes(m.N()) + linalg.DenseBytes(latticePoints, m.N())
		}
	}
	if datasets.IsOwn(b.Data.Name) && b.finalDraws() > 0 {
		for _, s := range b.counted() {
			fit = max(fit, s.Fit().AnswerBytes(maxDots))
		}
	}
	return max(fit, curves+perLag*longest)
}
