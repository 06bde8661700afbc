package record

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
	"gradlab/internal/turn"
)

// read sets dst[c][k] to x's component components[c] in draw from + k·step of a store, prior mean included.
func (s *ChainSet) read(dst linalg.Dense, store draws.Store, components []int, from, step int) error {
	var err error
	if s.KeepsW() {
		const rowsAtOnce = 256 // which bounds the copy of U's rows
		for c := 0; c < len(components) && err == nil; c += rowsAtOnce {
			end := min(c+rowsAtOnce, len(components))
			err = s.readThroughBasis(dst.RowRange(c, end), store, components[c:end], from, step)
		}
	} else {
		for c := 0; c < len(components) && err == nil; {
			end := c + 1
			for end < len(components) && components[end] == components[end-1]+1 {
				end++
			}
			err = store.Read(dst.RowRange(c, end), components[c], from, step)
			c = end
		}
	}
	for c := 0; c < dst.Rows && s.Model.Observations.Mean != 0; c++ {
		floats.AddConst(s.Model.Observations.Mean, dst.Row(c))
	}
	return err
}

// basisSpan is whole vectors, so that every draw is rounded alike, and a rejection repeats its value exactly.
const basisSpan = 6 * linalg.Padding

func (s *ChainSet) readThroughBasis(dst linalg.Dense, store draws.Store, components []int, from, step int) error {
	rows := s.Model.Rows(components)
	w, x := linalg.NewDense(s.Model.Rank(), basisSpan), linalg.NewDense(len(components), basisSpan)
	for k := 0; k < dst.Cols; k += basisSpan {
		count := min(basisSpan, dst.Cols-k)
		if err := store.Read(w.Slice(0, w.Rows, 0, count), 0, from+k*step, step); err != nil {
			return err
		}
		x.Clear()
		linalg.MulAdd(x, rows, w)
		for c := range components {
			copy(dst.Row(c)[k:], x.Row(c)[:count])
		}
	}
	return nil
}

// ReadKept sets dst[c][k] to x's component components[c] in the chain's draw from+k after burn-in.
func (l *Log) ReadKept(dst linalg.Dense, components []int, from int) error {
	return l.set.read(dst, l.kept, components, from, 1)
}

// ReadKeptInTurns is ReadKept in pieces, with a yield before each.
func (l *Log) ReadKeptInTurns(dst linalg.Dense, components []int, from int, yield turn.Yield) error {
	const elementsInTurn = 1 << 22
	perDraw := len(components)
	if l.set.KeepsW() {
		perDraw = l.set.Width()
	}
	piece := basisSpan * (1 + elementsInTurn/perDraw/basisSpan)
	for k := 0; k < dst.Cols; k += piece {
		yield.Now()
		if err := l.ReadKept(dst.Slice(0, dst.Rows, k, min(k+piece, dst.Cols)), components, from+k); err != nil {
			return err
		}
	}
	return nil
}

// Component returns xᵢ at about every step-th iteration of [from, to), with those iterations counted from 1.
// Burn-in is thinned, so it may have fewer.
func (l *Log) Component(i, from, to, step int) (iterations, values []float64, err error) {
	s := l.set
	to = min(to, l.State().Iteration)
	parts := []struct {
		store                 draws.Store
		origin, end, thinning int
	}{{l.thinned, 0, min(to, s.BurnIn), l.thinning}, {l.kept, s.BurnIn, to, 1}}
	for _, part := range parts {
		skip := max(1, step/part.thinning)
		spacing := skip * part.thinning
		first := (max(from-part.origin, 0) + spacing - 1) / spacing * spacing
		before := len(values)
		for t := part.origin + first; t < part.end; t += spacing {
			iterations, values = append(iterations, float64(t+1)), append(values, 0)
		}
		if err := s.read(linalg.AsRow(values[before:]), part.store, []int{i}, first/part.thinning, skip); err != nil {
			return nil, nil, err
		}
	}
	return iterations, values, nil
}

// SpacedDraws returns at most about count stored draws, evenly spaced over the chains, with each one's θ if it is learnt.
func (s *ChainSet) SpacedDraws(count int, yield turn.Yield) (stored, thetas [][]float64, err error) {
	kept := s.Kept()
	step := 1 + (kept*len(s.Chains)-1)/count
	for _, log := range s.Chains {
		spaced, err := log.readSpaced((kept+step-1)/step, step, yield)
		if err != nil {
			return nil, nil, err
		}
		stored = append(stored, spaced...)
		for k := 0; k < len(spaced) && s.LearnsTheta(); k++ {
			theta := make([]float64, len(s.Hyperparameters))
			for j, series := range log.Traces().Columns[:len(theta)] {
				theta[j] = series[s.BurnIn+k*step]
			}
			thetas = append(thetas, theta)
		}
	}
	return stored, thetas, nil
}

// readSpaced returns every step-th stored draw. It reads a few components at a time, so that nothing is held twice.
func (l *Log) readSpaced(count, step int, yield turn.Yield) ([][]float64, error) {
	const elementsAtOnce = 1 << 17
	width := l.set.Width()
	spaced := linalg.Dense{Rows: count, Cols: width, Stride: width, Data: make([]float64, count*width)}
	block := linalg.NewDense(min(width, 1+elementsAtOnce/linalg.Pad(max(1, count))), count)
	for first := 0; first < width; first += block.Rows {
		yield.Now()
		some := block.RowRange(0, min(block.Rows, width-first))
		if err := l.kept.Read(some, first, 0, step); err != nil {
			return nil, err
		}
		linalg.Transpose(spaced.Slice(0, count, first, first+some.Rows), some)
	}
	return slices.Collect(slices.Chunk(spaced.Data, width)), nil
}
