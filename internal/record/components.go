package record

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
)

// read sets dst[c][k] to x's component components[c] in draw from + k·step of a store, prior mean included.
func (s *ChainSet) read(dst linalg.Dense, store draws.Store, components []int, from, step int) error {
	var err error
	if s.KeepsW() {
		err = s.readThroughBasis(dst, store, components, from, step)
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

func (s *ChainSet) readThroughBasis(dst linalg.Dense, store draws.Store, components []int, from, step int) error {
	// Whole vectors only, so that every draw is rounded alike, and a rejection repeats its value exactly.
	const span = 6 * linalg.Padding
	rows := s.Model.Rows(components)
	w, x := linalg.NewDense(s.Model.Rank(), span), linalg.NewDense(len(components), span)
	for k := 0; k < dst.Cols; k += span {
		count := min(span, dst.Cols-k)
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
func (s *ChainSet) SpacedDraws(count int) (stored, thetas [][]float64, err error) {
	kept := s.Kept()
	step := 1 + (kept*len(s.Chains)-1)/count
	for _, log := range s.Chains {
		block, columns := linalg.NewDense(s.Width(), (kept+step-1)/step), log.Traces().Columns
		if err := log.kept.Read(block, 0, 0, step); err != nil {
			return nil, nil, err
		}
		block = block.Transposed()
		for k := range block.Rows {
			stored = append(stored, block.Row(k))
			if s.Sampler.Learns() {
				theta := make([]float64, len(s.Hyperparameters))
				for j := range theta {
					theta[j] = columns[j][s.BurnIn+k*step]
				}
				thetas = append(thetas, theta)
			}
		}
	}
	return stored, thetas, nil
}
