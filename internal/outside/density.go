package outside

import (
	"fmt"
	"math"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
)

// A program's log density of v must be ours plus a constant. Each draw allows that constant an interval, as wide as
// rounding can explain, and the target is another if two of a chain's intervals do not meet.
const (
	// relativeRounding covers six printed digits, which are out by up to 5·10⁻⁶, and float32 on both sides.
	relativeRounding = 1e-5
	// leastRounding covers sums whose terms cancel. A difference so small changes the density by 1%.
	leastRounding = 0.01
)

// compareDensity takes f at draw t, with the x at which it was evaluated and its gradient there.
func (g *Reading) compareDensity(t int, f float64, x, d []float64) {
	squares, theirs := linalg.Dot(g.V.Row(t), g.V.Row(t)), g.LogDensity[t]
	// Rounding v moves x by that part of its length, and so moves f by no more than that part of this.
	slope := math.Sqrt(linalg.Dot(d, d)) * math.Sqrt(linalg.Dot(x, x))
	g.excess[t] = theirs - (f - squares/2)
	g.rounding[t] = leastRounding + relativeRounding*(math.Abs(theirs)+math.Abs(f)+squares+slope)
}

// compareDensitiesAtV is for a batch with both x and v. Its own x would agree with its log density under any prior.
func (g *Reading) compareDensitiesAtV(s *scratch, top, bottom int) error {
	for t := top; t < bottom; t++ {
		if err := g.checkValues(t, g.V.Row(t), true); err != nil {
			return err
		}
	}
	if s.x.Rows == 0 {
		s.x = linalg.NewDense(s.w.Rows, s.N)
	}
	s.lift(s.x, g.V.RowRange(top, bottom))
	for t := top; t < bottom; t++ {
		x := s.x.Row(t - top)
		g.compareDensity(t, s.Evaluate(0, x, s.d), x, s.d)
	}
	return nil
}

// checkExcess narrows the interval of a chain's constant by each draw from the first, and notes a Mismatch if none is left.
func (g *Reading) checkExcess(r *engine.Received, first int) {
	for t := first; t < len(g.excess) && r.Mismatch == ""; t++ {
		low, high := g.excess[t]-g.rounding[t], g.excess[t]+g.rounding[t]
		if r.Compared == 0 {
			r.Low, r.High = low, high
		}
		if meets := low <= r.High && high >= r.Low; !meets {
			r.Mismatch = fmt.Sprintf("its draws are from another target: its log density should be ours plus a constant, "+
				"but at %s that difference has moved by %.2g, which rounding cannot explain", g.nameDraw(t), math.Abs(g.excess[t]-(r.Low+r.High)/2))
			return
		}
		r.Compared, r.Low, r.High = r.Compared+1, max(r.Low, low), min(r.High, high)
	}
}
