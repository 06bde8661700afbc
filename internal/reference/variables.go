package reference

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/trace"
	"gradlab/internal/turn"
)

// drawsAtOnce is how many share a pass over U.
const drawsAtOnce = 16

// variables turns draws into those of a judge.Reference: x without the prior mean, then w, and then its stiffest
// combination if there is one. It serves one goroutine.
type variables struct {
	*model.Evaluator
	rows     linalg.Dense
	all      []int
	stiffest []float64
}

func newVariables(m *model.Model, stiffest []float64, yield turn.Yield) *variables {
	width := m.N() + m.Rank() + min(1, len(stiffest))
	return &variables{m.NewUnrotatedEvaluator(yield), linalg.NewDense(drawsAtOnce, width), linalg.Indices(width), stiffest}
}

// variablesBytes allows for the products' buffers, and for the sums of a batch.
func variablesBytes(m *model.Model) int { return linalg.DenseBytes(4*drawsAtOnce+4, m.N()+m.Rank()) }

// set takes up to drawsAtOnce draws of x or of w, a row for each.
func (v *variables) set(draws linalg.Dense, areW bool) {
	var xs, ws [][]float64
	for k := range draws.Rows {
		xs, ws = append(xs, v.rows.Row(k)[:v.N]), append(ws, v.rows.Row(k)[v.N:][:len(v.Gamma)])
		if areW {
			copy(ws[k], draws.Row(k))
		} else {
			copy(xs[k], draws.Row(k))
		}
	}
	if areW {
		v.Lift(xs, ws)
	} else {
		v.Project(ws, xs)
	}
	for k := 0; k < len(ws) && v.stiffest != nil; k++ {
		v.rows.Row(k)[v.rows.Cols-1] = floats.Dot(v.stiffest, ws[k])
	}
}

// addTo adds the first so many draws that were set. It does not yield.
func (v *variables) addTo(sums *engine.Moments, count int) {
	for k := range count {
		sums.Add(v.rows.Row(k), v.all)
	}
}

func batchesBytes(m *model.Model, batches int) int {
	const figures = 6 // their moments, and the lists of variables
	return 8 * (2*batches + figures) * (m.N() + m.Rank())
}

// CanMeasure says whether a trace has the draws to fill its batches.
func CanMeasure(chains, draws int) bool {
	return chains*draws >= judge.TrustedESS && draws >= 2*judge.BatchesInChain(chains)
}

// drawsInRead is how many draws of all the components are read at a time.
func drawsInRead(m *model.Model) int { return drawsAtOnce * max(1, (1<<13)/m.N()) }

// MeasureBytes is the most that Measure holds.
func MeasureBytes(m *model.Model, chains int) int {
	return variablesBytes(m) + batchesBytes(m, chains*judge.BatchesInChain(chains)) + linalg.DenseBytes(m.N(), drawsInRead(m)) + linalg.DenseBytes(drawsAtOnce, m.N())
}

// Measure reads all of a trace's draws, for the moments that a reference is compared with.
func Measure(m *model.Model, r *judge.Reference, t trace.Trace, yield turn.Yield) (judge.Moments, error) {
	v, count := newVariables(m, r.Stiffest, yield), judge.BatchesInChain(len(t.Chains))
	read, draws := linalg.NewDense(m.N(), drawsInRead(m)), linalg.NewDense(drawsAtOnce, m.N())
	batches := make(judge.Batches, len(t.Chains))
	for c, chain := range t.Chains {
		for b := range count {
			var sums engine.Moments
			for from, end := b*t.Draws/count, (b+1)*t.Draws/count; from < end; from += read.Cols {
				block := read.Slice(0, m.N(), 0, min(read.Cols, end-from))
				if err := chain.Read(block, v.all[:m.N()], from, yield); err != nil {
					return judge.Moments{}, err
				}
				for k := 0; k < block.Cols; k += drawsAtOnce {
					some := draws.RowRange(0, min(drawsAtOnce, block.Cols-k))
					linalg.Transpose(some, block.Slice(0, m.N(), k, k+some.Rows))
					for row := range some.Rows {
						floats.AddConst(-m.Observations.Mean, some.Row(row))
					}
					v.set(some, false)
					v.addTo(&sums, some.Rows)
				}
			}
			batches[c] = append(batches[c], batchOf(sums))
		}
	}
	return batches.Moments(), nil
}
