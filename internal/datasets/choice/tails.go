package choice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// A row is suspect, or wild, when it is this many robust standard deviations from what the others predict for it.
const suspectAt, wildAt = 4, 7

// chooseTails chooses for measurements. The structure is found under Gaussian noise, which is quick, and without the
// rows that would bend it.
func (t *trial) chooseTails() (candidate, *trial) {
	gaussian, heavy := model.FamiliesFor(model.Measurements)[0], t.wide
	if t.plain.Widens == gaussian.Name {
		heavy = t.plain
	} else if t.plain.Name != gaussian.Name {
		return t.structure(t.plain), t
	}
	t.to = 0.7
	all := t.structure(gaussian)
	if all.Failed() {
		return all, t
	}
	surprises := t.surprises(all)
	if heavy.New == nil {
		t.nameWildRows(surprises, "A Gaussian likelihood is pulled by such rows; --likelihood student is not.")
		return t.withFairNoise(all)
	}
	if t.plain.Name == gaussian.Name && !heavyTailed(surprises) {
		t.say("The likelihood is %s, as the rows show no sign of %s.", gaussian.Name, heavy.Allows)
		return t.withFairNoise(all)
	}

	t.from, t.to = 0.7, 0.9
	robust, on := t.robustFit(all, surprises, heavy)
	if t.plain.Name == gaussian.Name && t.discardsSignal(all, robust) {
		t.say("The rows are more uneven than a Gaussian likelihood allows, so its intervals may be too wide in places and too narrow in others. "+
			"--likelihood %s allows for that, but it would take part of the signal for outliers, and predicts the rows worse.", heavy.Name)
		return t.withFairNoise(all)
	}
	if t.plain.Name == gaussian.Name && on.discountsOrdinaryRows(robust) {
		t.say("The misses are skewed, or their size follows the inputs, and none stands apart from the rest. The likelihood is %s, which counts every row; "+
			"--likelihood %s would take the larger ones for outliers.", gaussian.Name, heavy.Name)
		return t.withFairNoise(all)
	}
	if t.plain.Name == gaussian.Name && t.narrowest(all, robust).Fit == all.Fit {
		t.nameWildRows(surprises, "That was not enough to show heavy tails.")
		return t.withFairNoise(all)
	}
	on.nameWildRows(on.surprises(robust), "The student likelihood gives such rows next to no weight. If a value stands for a missing one, empty its cell.")
	return on.withFairTails(robust)
}

// discardsSignal says whether the robust fit predicts each row from the others clearly worse than the Gaussian one, as
// where a narrow peak or a skewed response passes for outliers. A repeated far value is a code, and no signal.
func (t *trial) discardsSignal(all, robust candidate) bool {
	const clearly = 1.15
	if robust.Failed() {
		return false
	}
	far, seen := farFromTheRest(t.observations.Y), map[float64]bool{}
	var ofAll, ofRobust float64
	for k, y := range t.observations.Y {
		if far(y) && seen[y] {
			return false
		}
		seen[y] = true
		miss, robustMiss := y-all.Observations.Mean-all.LeftOut[k].Mean, y-robust.Observations.Mean-robust.LeftOut[k].Mean
		ofAll, ofRobust = ofAll+miss*miss, ofRobust+robustMiss*robustMiss
	}
	return ofRobust > clearly*ofAll
}

// discountsOrdinaryRows says whether the large misses that a robust fit sets aside are the ordinary ones of a skewed or
// uneven response. Its means would then be medians.
func (t *trial) discountsOrdinaryRows(robust candidate) bool {
	if robust.Failed() {
		return false
	}
	surprises := t.surprises(robust)
	return !someStandApart(absolute(surprises)) && (skewedAtTheCore(surprises) || t.check(robust).Has(datasets.UnevenSpread))
}

// someStandApart looks for a wide gap among the largest fifth of some sizes.
func someStandApart(sizes []float64) bool {
	const wide = 4
	sorted := slices.Sorted(slices.Values(sizes))
	for k := 1 + len(sorted)*4/5; k < len(sorted); k++ {
		if sorted[k] > wide*sorted[k-1] {
			return true
		}
	}
	return false
}

// skewedAtTheCore goes by Bowley's skewness of the middle 70%, which a few wild values on one side hardly move.
func skewedAtTheCore(values []float64) bool {
	const clearly, standardError = 0.25, 1.1
	low, middle, high := quantile(values, 0.15), quantile(values, 0.5), quantile(values, 0.85)
	return math.Abs(high+low-2*middle)/(high-low) > max(clearly, 3*standardError/math.Sqrt(float64(len(values))))
}

// robustFit returns a fit under heavy tails on all the rows, in a trial whose units the suspects have no part in.
func (t *trial) robustFit(all candidate, surprises []float64, heavy model.Family) (candidate, *trial) {
	const bends = 1.5
	far, limit := farFromTheRest(t.observations.Y), max(suspectAt, quantile(absolute(surprises), 0.75))
	var tame []int
	for k, row := range t.rows {
		if math.Abs(surprises[k]) <= limit && !far(t.observations.Y[k]) {
			tame = append(tame, row)
		}
	}
	on := t.newTrial(t.sample)
	on.fitter = t.fitter
	start := on.adopt(all, t)
	if rest := t.newTrial(t.search.sample(tame, len(tame))); len(tame) > 1 && t.unit > bends*rest.unit {
		if t.asked.PriorMean == nil {
			rest.level = stat.Mean(rest.observations.Y, nil)
		}
		on.unit, on.level = rest.unit, rest.level
		start = on.adopt(rest.structure(all.Family), rest)
	}
	t.report(1, heavy.Allows)
	return on.fit(on.under(start, heavy)), on
}

// surprises has each row's distance from what the others predict, in robust standard deviations.
func (t *trial) surprises(c candidate) []float64 {
	surprises := make([]float64, len(c.LeftOut))
	for k, others := range c.LeftOut {
		surprises[k] = (t.observations.Y[k] - c.Observations.Mean - others.Mean) / math.Sqrt(others.Variance+model.Noise.Of(c.Observations))
	}
	if len(surprises) < 8 { // too few to say what is usual
		return make([]float64, len(t.rows))
	}
	const medianOfAbsoluteNormal = 0.6745
	middle := quantile(surprises, 0.5)
	for k := range surprises {
		surprises[k] -= middle
	}
	// Where most rows are fitted exactly, as coarse values can be, the median says too little.
	sizes := absolute(surprises)
	sd := max(quantile(sizes, 0.5)/medianOfAbsoluteNormal, quantile(sizes, 0.75)/2, 1e-9)
	for k := range surprises {
		surprises[k] /= sd
	}
	return surprises
}

func absolute(values []float64) (sizes []float64) {
	for _, v := range values {
		sizes = append(sizes, math.Abs(v))
	}
	return sizes
}

func quantile(values []float64, p float64) float64 {
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

// heavyTailed says whether the excess kurtosis is beyond chance, so that a fit under heavy tails is worth its time.
func heavyTailed(surprises []float64) bool {
	return stat.ExKurtosis(surprises, nil) > 2.5*math.Sqrt(24/float64(len(surprises)))
}

// wildRows lists their places in the sample, the wildest first.
func wildRows(surprises []float64) (wild []int) {
	for k, surprise := range surprises {
		if math.Abs(surprise) > wildAt {
			wild = append(wild, k)
		}
	}
	slices.SortStableFunc(wild, func(a, b int) int { return cmp.Compare(math.Abs(surprises[b]), math.Abs(surprises[a])) })
	return wild
}

// nameWildRows says which rows are wild, if any are.
func (t *trial) nameWildRows(surprises []float64, remark string) {
	const mostNamed = 5
	wild := wildRows(surprises)
	if wild == nil || t.data.Rows == nil {
		return
	}
	var named []string
	for _, k := range wild[:min(len(wild), mostNamed)] {
		named = append(named, fmt.Sprintf("row %d (%g)", t.data.Rows[t.rows[k]], t.observations.Y[k]))
	}
	if len(wild) > mostNamed {
		named = append(named, fmt.Sprint(len(wild)-mostNamed, " more"))
	}
	t.say("In %.60q, %s %s far from what the other rows predict. %s", t.data.ResponseName, english.WordSeries(named, "and"), english.PluralWord(len(wild), "is", "are"), remark)
}
