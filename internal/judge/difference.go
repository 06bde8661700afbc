package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/num"
)

// difference is one between an entry and the reference. Chance allows its size within ± band.
type difference struct {
	size, band float64
	// ofSD says that size is the logarithm of a ratio of sds. Otherwise it is a distance between means, in sds.
	ofSD bool
	// It is of one variable, or else over names the set that it is pooled over. inX says that they are components of x.
	variables []int
	over      string
	inX       bool
}

// excess is positive for a difference that counts. An sd of 0 has an error that is not a number.
func (d difference) excess() float64 {
	if excess := math.Abs(d.size) - d.band; !math.IsNaN(excess) {
		return excess
	}
	return math.Inf(1)
}

// countsUnmixed says that a difference counts though the chains fail R-hat or the ESS somewhere. Its own variables must
// have mixed. A stuck direction can still shift their means or shrink their sds, but can hardly widen them, so an sd that is
// too wide counts. Where nothing is stuck, so does any gross difference.
func (d difference) countsUnmixed(entry Moments, worst Diagnostics) bool {
	const tooWide, gross, stuckRhat, stuckESS = 0.03, 0.2, 1.2, 20
	ess := make([]float64, len(d.variables))
	for k, i := range d.variables {
		ess[k] = entry.ESS(i)
	}
	noneStuck := worst.Rhat <= stuckRhat && worst.leastESS() >= stuckESS
	return Median(ess) >= TrustedESS && ((d.ofSD && d.size-d.band > tooWide) || (noneStuck && d.excess() > gross))
}

func (d difference) inWords(r Reference) string {
	g := gap{variable: r.name(d.variables[0]), ofSD: d.ofSD, size: math.Abs(d.size)}
	if d.ofSD {
		g.size = math.Exp(d.size)
	}
	if len(d.variables) > 1 {
		return fmt.Sprintf("its sds are %s times the reference's %s", num.Format(num.Float(g.size)), d.over)
	}
	return g.inWords("the reference's")
}

// clearest prefers a difference in x, and then the one that passes its band by most.
func clearest(differences []difference) difference {
	if inX := slices.DeleteFunc(slices.Clone(differences), func(d difference) bool { return !d.inX }); len(inX) > 0 {
		differences = inX
	}
	return slices.MaxFunc(differences, func(a, b difference) int { return cmp.Compare(a.excess(), b.excess()) })
}
