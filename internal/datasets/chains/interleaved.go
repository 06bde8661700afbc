package chains

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
	"gradlab/internal/trace"
)

// The search for interleaved chains looks at so many series, and at their last rows.
const mostSeriesSearched, mostRowsSearched = 16, 1 << 15

// partInterleaved finds chains whose rows take turns, as an ensemble's flattened walkers do. Read as one, they would
// seem to mix perfectly. It parts them if most variables agree, unless the file says what its chains are.
func (r *Reader) partInterleaved(set *Set, parts []*part) {
	count, agreed := r.interleavedChains(set)
	looks := fmt.Sprintf("The rows look like %s, as when an ensemble's walkers are flattened", phrase.Counted(count, "interleaved chain"))
	switch {
	case count == 0:
		return
	case !agreed || slices.ContainsFunc(parts, func(p *part) bool { return p.hasChainColumn || p.isWeighted() }):
		set.Doubts = append(set.Doubts, looks+`, but were not read so. If they are, these figures flatter them: give each its own number, in a column named "chain".`)
		return
	}
	set.Doubts = append(set.Doubts, looks+`, and were read so. If they are not, add a column named "chain".`)
	rows := len(set.Variables[0].Chains[0])
	if rows%count > 0 {
		set.Notes = append(set.Notes, fmt.Sprintf("Left out the last %s, as not every chain had its turn.", phrase.Counted(rows%count, "row")))
	}
	const seriesOfPaths, bytesPerSeries = 3, 48
	r.Budget.Take(len(set.Origins) * ((len(set.Variables)+seriesOfPaths)*(8*rows+bytesPerSeries*count) + count*bytesPerColumn))
	for v, variable := range set.Variables {
		r.Budget.Yield.Now()
		set.Variables[v].Chains = nil
		for _, chain := range variable.Chains {
			set.Variables[v].Chains = append(set.Variables[v].Chains, deal(chain, count)...)
		}
	}
	set.Origins = dealOrigins(set.Origins, count)
	for _, p := range parts {
		p.basis = "the rows, which take turns"
	}
}

// deal hands whole rounds of values out to so many chains.
func deal(values []float64, count int) [][]float64 {
	chains := make([][]float64, count)
	for c := 0; c < count && values != nil; c++ {
		chains[c] = everyNth(values[:len(values)/count*count], c, count)
	}
	return chains
}

func dealOrigins(origins []trace.Origin, count int) (dealt []trace.Origin) {
	for _, o := range origins {
		divergent, saturated, depths := deal(o.Divergent, count), deal(o.Saturated, count), deal(o.Depths, count)
		for c := range count {
			o.Label, o.Divergent, o.Saturated, o.Depths = fmt.Sprint("chain ", c+1), divergent[c], saturated[c], depths[c]
			dealt = append(dealt, o)
		}
	}
	return dealt
}

// interleavedChains returns the count that the most series show, or 0, and whether those are most of the series that could.
func (r *Reader) interleavedChains(set *Set) (count int, agreed bool) {
	const bytesPerRow = 200 // for the ranks, and an FFT with its padding
	chains := len(set.Origins)
	series := len(set.Variables) * chains
	r.Budget.Take(bytesPerRow * min(len(set.Variables[0].Chains[0]), mostRowsSearched))
	votes, voters := map[int]int{}, 0
	for i := range min(series, mostSeriesSearched) {
		r.Budget.Yield.Now()
		place := i * series / min(series, mostSeriesSearched)
		rows := set.Variables[place/chains].Chains[place%chains]
		rows = rows[max(0, len(rows)-mostRowsSearched):]
		// Rows of different chains seldom tie, and a few rare values could lie evenly apart by chance.
		if moves, finite := diag.Moves(rows); !finite || moves < len(rows)/2 || len(rows) < 2*diag.MinDraws {
			continue
		}
		voters++
		if found := period(ranksOf(rows)); found > 0 {
			votes[found]++
			if votes[found] > votes[count] {
				count = found
			}
		}
	}
	return count, 2*votes[count] > voters
}

// period returns the longest lag at which rows are clearly more alike than at any shorter one, or 0. One chain's
// draws are most alike when they are neighbours, unless it oscillates.
func period(rows []float64) (found int) {
	const standardErrors, leastEffect = 6, 0.1
	rho, margin := diag.Autocorrelation(rows), max(leastEffect, standardErrors/math.Sqrt(float64(len(rows))))
	closest := rho[1]
	for lag := 2; lag <= len(rows)/diag.MinDraws; lag++ {
		// 1 − ρ is the mean squared jump. Its ratio also shows chains that drift together, whose ρ are all near 1.
		if rho[lag] > margin && 1-rho[lag] < (1-margin)*(1-closest) {
			found = lag
		}
		closest = max(closest, rho[lag])
	}
	if found == 0 || oscillates(rows, found) {
		return 0
	}
	return found
}

// oscillates says whether the steps over a period oppose those a few rows later, as in an antithetic or overrelaxed
// chain. Different chains take their steps independently.
func oscillates(rows []float64, period int) bool {
	const leastOpposition = 0.08
	steps, lags := floats.SubTo(make([]float64, len(rows)-period), rows[period:], rows[:len(rows)-period]), period-1
	byChance := 2.5 * math.Sqrt(math.Log(float64(lags))/float64(len(steps))) // the lowest of so many seldom passes this
	return slices.Min(diag.Autocorrelation(steps)[1:lags+1]) < -max(leastOpposition, byChance)
}

// ranksOf keeps a few wild values from deciding. Ties share their lowest rank.
func ranksOf(values []float64) []float64 {
	order, ranks := linalg.Indices(len(values)), make([]float64, len(values))
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	for i, row := range order {
		ranks[row] = float64(i)
		if i > 0 && values[row] == values[order[i-1]] {
			ranks[row] = ranks[order[i-1]]
		}
	}
	return ranks
}
