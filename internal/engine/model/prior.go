// Package model holds covariance kernels, likelihoods and the decomposed prior, and gives samplers
// "x, f and e at this w" without saying how the products with U are done.
package model

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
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
	// Took is how long the decomposition took.
	Took  time.Duration
	basis basis
}

// Bytes is the memory that the prior holds.
func (p *Prior) Bytes() int { return p.basis.bytes() + 8*len(p.Gamma) }

// Request is everything that a decomposition depends on.
type Request struct {
	Inputs     linalg.Dense
	Covariance Covariance
	// Sharpness is the likelihood's curvature. The larger it is, the more small eigenvalues matter, so fewer are dropped.
	Sharpness float64
	// AllowSingle permits float32 for a U that is large enough to gain from it.
	AllowSingle bool
	// Plain asks for the dense decomposition, whatever structure there is.
	Plain bool
}

// Key is equal for equal requests. It prints the whole struct, so that it cannot miss a field.
func (r Request) Key() string {
	digest := sha256.New()
	for i := range r.Inputs.Rows {
		_ = binary.Write(digest, binary.LittleEndian, r.Inputs.Row(i)) // a hash never fails to write
	}
	r.Inputs = linalg.Dense{Rows: r.Inputs.Rows, Cols: r.Inputs.Cols}
	return fmt.Sprintf("%x %#v", digest.Sum(nil), r)
}

// MaxElements bounds rows × rank, and with it the time and memory of a decomposition.
const MaxElements = 25_000_000

// cutoff is the eigenvalue at or below which a direction is dropped.
func (r Request) cutoff(largest float64) float64 {
	const roundingNoise = 0x1p-50
	return max(min(1e-10*largest, 1e-3/r.Sharpness), roundingNoise*largest)
}

func (r Request) single(elements int) bool {
	const fitsInCacheAnyway = 32 << 10
	return r.AllowSingle && elements > fitsInCacheAnyway
}

// Decompose finds the prior's eigenvalues and basis by the cheapest route that its structure allows.
func Decompose(r Request) (*Prior, error) {
	began := clock.Wall()
	prior, err := decompose(r)
	if err == nil {
		prior.Took = clock.Wall() - began
	}
	return prior, err
}

func decompose(r Request) (*Prior, error) {
	n := r.Inputs.Rows
	if !r.Plain && r.Covariance.Kernel.isotropic() {
		if grid := findGrid(r.Inputs); grid != nil {
			return decomposeGrid(r, grid)
		}
	}
	if !r.Plain {
		// Past a quarter of full rank, the dense route is the faster one, where it is allowed.
		maxRank := n / 4
		if n*n > MaxElements {
			maxRank = MaxElements / n
		}
		if factor, ok := pivotedCholesky(r, maxRank); ok {
			return decomposeFactor(r, factor)
		}
	}
	if n*n > MaxElements {
		return nil, fmt.Errorf("the prior's rank passes %d on %d rows, and rows × rank may be at most 25 million; "+
			"a longer lengthscale, the se kernel, fewer inputs or fewer rows would help", MaxElements/n, n)
	}
	gamma, vectors, err := linalg.SymmetricEigen(r.Covariance.Matrix(r.Inputs))
	if err != nil {
		return nil, err
	}
	if gamma[0] <= 0 {
		return nil, errors.New("the kernel gives these inputs no variance")
	}
	return r.densePrior("dense", gamma, vectors), nil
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
