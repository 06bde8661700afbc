package diag

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mathext"

	"gradlab/internal/linalg"
)

// draw is a value with its place among the draws.
type draw struct {
	value float64
	index int
}

// ranker sorts a variable's draws once, and derives ranks and quantiles from that order.
type ranker struct {
	yield         linalg.Yield
	sorted, spare []draw
	starts        []int32
	// scores[i+j] is the normal score of a tie that spans the places i to j.
	scores []float64
}

// drawsInTurn take a few milliseconds when each misses the cache.
const drawsInTurn = 1 << 16

// sort deals the values into as many buckets as there are values, then orders each bucket.
// That takes linear time on posterior draws, and n log n at worst.
func (r *ranker) sort(values []float64) {
	n := len(values)
	r.sorted, r.starts = resize(r.sorted, n), resize(r.starts, 2*n+2)
	clear(r.starts)
	low, high := values[0], values[0]
	for _, v := range values {
		if v < low {
			low = v
		} else if v > high {
			high = v
		}
	}
	scale := float64(2*n-1) / (high - low)
	if usable := scale > 0 && !math.IsInf(scale, 0); !usable {
		low, scale = 0, 0
	}
	for i, v := range values {
		r.yield.Every(drawsInTurn, i)
		r.starts[int((v-low)*scale)+1]++
	}
	const shortBucket = 48
	var long [][]draw
	for b := 1; b < len(r.starts); b++ {
		if size := r.starts[b]; size > shortBucket {
			long = append(long, r.sorted[r.starts[b-1]:][:size])
		}
		r.starts[b] += r.starts[b-1]
	}
	for i, v := range values {
		r.yield.Every(drawsInTurn, i)
		next := &r.starts[int((v-low)*scale)]
		r.sorted[*next] = draw{v, i}
		*next++
	}
	for _, bucket := range long {
		r.yield.Now()
		slices.SortFunc(bucket, func(a, b draw) int { return cmp.Compare(a.value, b.value) })
	}
	insertionSort(r.sorted)
}

func insertionSort(draws []draw) {
	for i, d := range draws {
		for ; i > 0 && draws[i-1].value > d.value; i-- {
			draws[i] = draws[i-1]
		}
		draws[i] = d
	}
}

// quantile interpolates as R's default does.
func (r *ranker) quantile(probability float64) float64 {
	position := 1 + float64(float64(len(r.sorted)-1)*probability)
	below, fraction := math.Modf(position)
	low := r.sorted[int(below)-1].value
	if fraction == 0 || r.sorted[int(below)].value == low {
		return low
	}
	return (1-fraction)*low + fraction*r.sorted[int(below)].value
}

// upTo returns the draws at or below a value.
func (r *ranker) upTo(value float64) []draw {
	return r.sorted[:sort.Search(len(r.sorted), func(i int) bool { return r.sorted[i].value > value })]
}

// folded returns the distances from the median, in order, by merging outwards from it.
func (r *ranker) folded() []draw {
	median := r.quantile(0.5)
	up := len(r.upTo(median))
	down := up - 1
	r.spare = resize(r.spare, len(r.sorted))
	for i := range r.spare {
		if up == len(r.sorted) || (down >= 0 && median-r.sorted[down].value <= r.sorted[up].value-median) {
			r.spare[i] = draw{median - r.sorted[down].value, r.sorted[down].index}
			down--
		} else {
			r.spare[i] = draw{r.sorted[up].value - median, r.sorted[up].index}
			up++
		}
	}
	return r.spare
}

// normalScores sets z to Blom's scores of the ordered draws whose index lies in z. Ties share their average rank.
func (r *ranker) normalScores(z []float64, ordered []draw) {
	n := len(z)
	if len(ordered) > n {
		r.spare = append(r.spare[:0], ordered...) // which may be ordered itself
		ordered = slices.DeleteFunc(r.spare, func(d draw) bool { return d.index >= n })
	}
	if len(r.scores) != 2*n-1 {
		r.scores = make([]float64, 2*n-1)
		for twice := range r.scores {
			r.yield.Every(drawsInTurn, twice)
			r.scores[twice] = mathext.NormalQuantile((float64(twice)/2 + 1 - 0.375) / (float64(n) + 0.25))
		}
	}
	// Two passes without branches, since whether a draw ties with the next is a coin toss.
	r.starts = resize(r.starts, n)
	first, previous := 0, math.Float64bits(ordered[0].value+0)
	for i, d := range ordered {
		bits := math.Float64bits(d.value + 0) // adding 0 turns −0 into 0
		first = max(first, i&-differs(bits, previous))
		r.starts[i], previous = int32(first), bits
	}
	last := n - 1
	for i := n - 1; i >= 0; i-- {
		r.yield.Every(drawsInTurn, i)
		start := int(r.starts[i])
		last += (i - last) & -differs(uint64(start), uint64(first))
		first = start
		z[ordered[i].index] = r.scores[start+last]
	}
}

// differs is 1 or 0, without a branch.
func differs(a, b uint64) int { return int(((a ^ b) | -(a ^ b)) >> 63) }
