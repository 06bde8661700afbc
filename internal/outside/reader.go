package outside

import (
	"hash/crc32"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Reader does the costly part of taking an entry's batches, which needs nothing of its chains. Any number of goroutines
// may use it.
type Reader struct {
	Entry *engine.Entry
	// probes has the eigenvector of each of the entry's probes, once a draw of x has needed them.
	probes atomic.Pointer[linalg.Dense]
}

// Reading is a batch whose draws have been checked and evaluated.
type Reading struct {
	Batch
	entry *engine.Entry
	// These have an element or a row for each draw. x leaves out the prior mean.
	checksums, f   []float64
	x, alongProbes linalg.Dense
	// excess is that of LogDensity over ours, and rounding is how far that may be out. They are nil if it cannot be checked.
	excess, rounding []float64
}

// tile is how many draws are multiplied at once.
const tile = 16

// Bytes is the memory that reading a batch of so many draws takes, besides the batch.
func Bytes(e *engine.Entry, draws int) int {
	const perDraw = 16
	return linalg.DenseBytes(draws, e.Model.N()) + linalg.DenseBytes(draws, len(e.Probes)+perDraw) +
		linalg.DenseBytes(3*min(draws, tile)+2, e.Model.N()+e.Model.Rank())
}

// ReaderBytes is the memory that a Reader keeps.
func ReaderBytes(e *engine.Entry) int { return linalg.DenseBytes(len(e.Probes), e.Model.N()) }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Read takes a batch that has passed CheckShape.
func (r *Reader) Read(b Batch, yield turn.Yield) (*Reading, error) {
	m, rows := r.Entry.Model, b.Draws.Rows
	if b.Whitened {
		b.V = b.Draws
	}
	g := &Reading{
		Batch: b, entry: r.Entry, checksums: make([]float64, rows), f: make([]float64, rows),
		x: b.Draws, alongProbes: linalg.NewDense(rows, len(r.Entry.Probes)),
	}
	if b.Whitened || m.Observations.Mean != 0 {
		g.x = linalg.NewDense(rows, m.N())
	}
	if b.V.Rows > 0 && len(b.LogDensity) > 0 {
		g.excess, g.rounding = make([]float64, rows), make([]float64, rows)
	}
	s := newScratch(m, min(rows, tile), yield)
	for top := 0; top < rows; top += tile {
		yield.Now()
		if err := r.readTile(g, s, top, min(top+tile, rows)); err != nil {
			return nil, err
		}
	}
	return g, nil
}

func (r *Reader) readTile(g *Reading, s *scratch, top, bottom int) error {
	for t := top; t < bottom; t++ {
		if err := g.checkValues(t, g.Draws.Row(t), g.Whitened); err != nil {
			return err
		}
		g.checksums[t] = float64(crc32.Checksum(linalg.Bytes(g.Draws.Row(t)), castagnoli))
	}
	x, along := g.x.RowRange(top, bottom), g.alongProbes.RowRange(top, bottom)
	if g.Whitened {
		w := s.lift(x, g.Draws.RowRange(top, bottom))
		for t := range w.Rows {
			for k, i := range r.Entry.Probes {
				along.Row(t)[k] = w.Row(t)[i]
			}
		}
	} else {
		for t := top; t < bottom && s.Model.Observations.Mean != 0; t++ {
			copy(g.x.Row(t), g.Draws.Row(t))
			floats.AddConst(-s.Model.Observations.Mean, g.x.Row(t))
		}
		linalg.Dots(along, x, r.eigenvectors(s))
	}
	for t := top; t < bottom; t++ {
		if g.f[t] = s.Evaluate(0, g.x.Row(t), s.d); math.IsNaN(g.f[t]) || math.IsInf(g.f[t], 0) {
			return Refuse(Wrong, "the log-likelihood is %g at %s, so that cannot be a draw from this target", g.f[t], g.nameDraw(t))
		}
		if g.excess != nil && g.Whitened {
			g.compareDensity(t, g.f[t], g.x.Row(t), s.d)
		}
	}
	if g.excess != nil && !g.Whitened {
		return g.compareDensitiesAtV(s, top, bottom)
	}
	return nil
}

func (r *Reader) eigenvectors(s *scratch) linalg.Dense {
	if known := r.probes.Load(); known != nil {
		return *known
	}
	vectors, unit := linalg.NewDense(len(r.Entry.Probes), s.N), make([]float64, len(s.Gamma))
	for k, i := range r.Entry.Probes {
		unit[i] = 1
		s.LiftOne(vectors.Row(k), unit)
		unit[i] = 0
	}
	r.probes.Store(&vectors)
	return vectors
}

// scratch is for one tile at a time.
type scratch struct {
	*model.Evaluator
	// sds are the prior's along its eigenvectors, and d is the gradient of the last f.
	sds, d []float64
	w, x   linalg.Dense
}

func newScratch(m *model.Model, rows int, yield turn.Yield) *scratch {
	s := &scratch{Evaluator: m.NewUnrotatedEvaluator(yield), sds: slices.Clone(m.Gamma), d: make([]float64, m.N()), w: linalg.NewDense(rows, m.Rank())}
	for i, gamma := range s.sds {
		s.sds[i] = math.Sqrt(gamma)
	}
	return s
}

// lift sets each row of x to U(√γ v), and returns the rows √γ v. A rejection repeats a row, which needs no product.
func (s *scratch) lift(x, v linalg.Dense) (w linalg.Dense) {
	xs, ws := make([][]float64, 0, tile), make([][]float64, 0, tile)
	var repeats []int
	for t := range v.Rows {
		floats.MulTo(s.w.Row(t), s.sds, v.Row(t))
		if t > 0 && slices.Equal(v.Row(t), v.Row(t-1)) {
			repeats = append(repeats, t)
		} else {
			xs, ws = append(xs, x.Row(t)), append(ws, s.w.Row(t))
		}
	}
	s.Lift(xs, ws)
	for _, t := range repeats {
		copy(x.Row(t), x.Row(t-1))
	}
	return s.w.RowRange(0, v.Rows)
}
