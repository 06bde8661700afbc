package model

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/clock"
	"gradlab/internal/linalg"
)

// Prior is N(0, C) with C = U diag(γ) Uᵀ. Negligible directions are dropped, so U is N × len(Gamma).
type Prior struct {
	N int
	// Gamma holds the eigenvalues, in no particular order.
	Gamma []float64
	// Structure says how U is held: "dense", "low-rank" or "grid".
	Structure string
	// Single is true when U is held, and multiplied, in float32.
	Single bool
	// Took is how long the decomposition took, less its time in Yield.
	Took time.Duration
	// A sketch has no basis, only its size.
	basis         basis
	sketchedBytes int
}

// Bytes is the memory that the prior holds.
func (p *Prior) Bytes() int {
	if p.isSketch() {
		return p.sketchedBytes
	}
	return p.basis.bytes() + 8*len(p.Gamma)
}

// Request is everything that a decomposition depends on.
type Request struct {
	Inputs     linalg.Dense
	Covariance Covariance
	// Sharpness is the likelihood's curvature. The larger it is, the more small eigenvalues matter, so fewer are dropped.
	Sharpness float64
	// Misfit is how far the rows may lie from the fit, in the likelihood's own sds. So far off, they pull on directions
	// that the sharpness alone would not reach.
	Misfit float64
	// AllowSingle permits float32 for a U that is large enough to gain from it.
	AllowSingle bool
	// Plain asks for the dense decomposition, whatever structure there is.
	Plain bool
	// Yield is the one field that has no bearing on the outcome.
	Yield linalg.Yield
}

// Key is equal for equal requests. It prints the whole struct, so that it cannot miss a field.
func (r Request) Key() string {
	digest := sha256.New()
	// digested hashes a matrix's content, and returns its shape alone for printing.
	digested := func(m linalg.Dense) linalg.Dense {
		for i := range m.Rows {
			r.Yield.Every(256, i)
			digest.Write(linalg.Bytes(m.Row(i)))
		}
		return linalg.Dense{Rows: m.Rows, Cols: m.Cols}
	}
	terms := slices.Clone(r.Covariance.Terms)
	for i, term := range terms {
		fmt.Fprintf(digest, "%v", term.Globe) // below, it would be printed as its address
		terms[i].Table, terms[i].Globe = digested(term.Table), nil
	}
	r.Inputs, r.Covariance.Terms = digested(r.Inputs), terms
	r.Yield = nil
	return fmt.Sprintf("%x %#v", digest.Sum(nil), r)
}

// MaxElements bounds rows × rank, and with it the time and memory of a decomposition.
const MaxElements = 25_000_000

// The cutoff lies between these shares of the largest eigenvalue. Below the first, an eigenvalue is mostly rounding.
const roundingCutoff, relativeCutoff = 0x1p-50, 1e-10

// cutoff is the eigenvalue at or below which a direction is dropped.
func (r Request) cutoff(largest float64) float64 {
	// Dropping a direction takes γ·sharpness from its posterior variance, and Misfit times that from its mean, in sds.
	const ofVariance, ofMean = 1e-3, 1e-2
	unseen := min(ofVariance, ofMean/r.Misfit) / r.Sharpness
	return max(min(relativeCutoff*largest, unseen), roundingCutoff*largest)
}

func (r Request) single(elements int) bool {
	const fitsInCacheAnyway = 16 << 10
	return r.AllowSingle && elements > fitsInCacheAnyway
}

// Decompose finds the prior's eigenvalues and basis by the cheapest route that its structure allows.
func Decompose(r Request) (*Prior, error) {
	var watch clock.Stopwatch
	r.Yield = watch.Start(r.Yield)
	prior, err := decompose(r)
	if err == nil {
		prior.Took = watch.Elapsed()
	}
	return prior, err
}

var errNoVariance = errors.New("the kernel gives these inputs no variance")

func decompose(r Request) (*Prior, error) {
	if grid := r.grid(); grid != nil {
		return decomposeGrid(r, grid)
	}
	if r.MaxRank() < r.Inputs.Rows {
		return leadingDirections(r)
	}
	if !r.Plain {
		p := newPivots(r, r.mostPivots())
		if p.addUpTo(p.most); p.exact() {
			return p.prior()
		}
	}
	gamma, vectors, err := linalg.SymmetricEigen(r.Covariance.Matrix(r.Inputs, r.Yield), r.Yield)
	if err != nil {
		return nil, err
	}
	if gamma[0] <= 0 {
		return nil, errNoVariance
	}
	return r.densePrior("dense", gamma, vectors), nil
}

// grid returns nil unless a grid's symmetry can be used.
func (r Request) grid() *grid {
	if r.Plain || slices.ContainsFunc(r.Covariance.Terms, Term.anisotropic) {
		return nil
	}
	return findGrid(r.Inputs)
}

// mostPivots is a quarter of full rank, past which the dense route is the faster one, where that is allowed.
func (r Request) mostPivots() int {
	if r.MaxRank() == r.Inputs.Rows {
		return r.Inputs.Rows / 4
	}
	return r.MaxRank()
}

func (r Request) densePrior(structure string, descending []float64, vectors linalg.Dense) *Prior {
	rank := countAbove(descending, r.cutoff(descending[0]))
	single := r.single(rank * vectors.Cols)
	return &Prior{
		N: vectors.Cols, Gamma: descending[:rank], Structure: structure, Single: single,
		basis: newDenseBasis(vectors.RowRange(0, rank), single),
	}
}

func countAbove(values []float64, cutoff float64) int {
	return floats.Count(func(v float64) bool { return v > cutoff }, values)
}
