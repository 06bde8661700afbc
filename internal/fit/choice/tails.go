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
	"gradlab/internal/phrase"
)

// A row is suspect, or an outlier, when it is this many robust standard deviations from what the others predict for it.
const suspectAt, outlierAt = 4, 7

// chooseTails chooses for measurements. The structure is found under Gaussian noise, which is quick, and without the
// rows that would distort it.
func (t *trainer) chooseTails() (candidate, *trainer) {
	gaussian, heavy := model.DefaultFamily(model.Measurements), t.wide
	if t.plain.Widens == gaussian.Name {
		heavy = t.plain
	} else if t.plain.Name != gaussian.Name {
		return t.chooseCovariance(t.plain), t
	}
	t.to = 0.7
	all := t.chooseCovariance(gaussian)
	if all.Failed() {
		return all, t
	}
	residuals := t.residuals(all)
	if heavy.New == nil {
		t.nameOutliers(residuals, "A Gaussian likelihood is pulled by such rows; --likelihood student is not.")
		return t.withFairNoise(all)
	}
	if t.plain.Name == gaussian.Name && !heavyTailed(residuals) {
		t.say("The likelihood is %s, as the rows show no sign of %s.", gaussian.Name, heavy.Allows)
		return t.withFairNoise(all)
	}

	t.from, t.to = 0.7, 0.9
	robust, on := t.robustFit(all, residuals, heavy)
	switch {
	case t.plain.Name != gaussian.Name: // the user asked for heavy tails
	case t.discardsSignal(all, robust):
		t.say("The rows are more uneven than a Gaussian likelihood allows, so its intervals may be too wide in places and too narrow in others. "+
			"--likelihood %s allows for that, but it would take part of the signal for outliers, and predicts the rows worse.", heavy.Name)
		return t.withFairNoise(all)
	case on.discountsOrdinaryRows(robust):
		t.say("The misses are skewed, or their size follows the inputs, and none stands apart from the rest. The likelihood is %s, which counts every row; "+
			"--likelihood %s would take the larger ones for outliers.", gaussian.Name, heavy.Name)
		return t.withFairNoise(all)
	case t.plainUnlessRefuted(all, robust).Fit == all.Fit:
		t.nameOutliers(residuals, "That was not enough to show heavy tails.")
		return t.withFairNoise(all)
	}
	on.nameOutliers(on.residuals(robust), "The student likelihood gives such rows next to no weight. If a value stands for a missing one, empty its cell.")
	return on.withFairTails(robust)
}

// discardsSignal says whether the robust fit predicts each row from the others clearly worse than the Gaussian one, as
// where a narrow peak or a skewed response passes for outliers. A repeated far value is a code, and no signal.
func (t *trainer) discardsSignal(all, robust candidate) bool {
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

// discountsOrdinaryRows says whether the large residuals that a robust fit sets aside are the ordinary ones of a skewed or
// uneven response. Its means would then be medians.
func (t *trainer) discountsOrdinaryRows(robust candidate) bool {
	if robust.Failed() {
		return false
	}
	residuals := t.residuals(robust)
	return !someStandApart(absolute(residuals)) && (skewedAtTheCore(residuals) || t.check(robust).Has(datasets.UnevenSpread))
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

// skewedAtTheCore goes by Bowley's skewness of the middle 70%, which a few outliers on one side hardly move.
func skewedAtTheCore(values []float64) bool {
	const clearly, standardError = 0.25, 1.1
	low, middle, high := quantile(values, 0.15), quantile(values, 0.5), quantile(values, 0.85)
	return math.Abs(high+low-2*middle)/(high-low) > max(clearly, 3*standardError/math.Sqrt(float64(len(values))))
}

// robustFit returns a fit under heavy tails on all the rows, in a trainer whose units the suspects have no part in.
func (t *trainer) robustFit(all candidate, residuals []float64, heavy model.Family) (candidate, *trainer) {
	const distorts = 1.5
	far, limit := farFromTheRest(t.observations.Y), max(suspectAt, quantile(absolute(residuals), 0.75))
	var inliers []int
	for k, row := range t.rows {
		if math.Abs(residuals[k]) <= limit && !far(t.observations.Y[k]) {
			inliers = append(inliers, row)
		}
	}
	on := t.newTrainer(t.sample)
	on.fitter = t.fitter
	start := on.transfer(all, t)
	if rest := t.newTrainer(t.search.sample(inliers, len(inliers))); len(inliers) > 1 && t.unit > distorts*rest.unit {
		if t.asked.PriorMean == nil {
			rest.level = stat.Mean(rest.observations.Y, nil)
		}
		on.unit, on.level = rest.unit, rest.level
		start = on.transfer(rest.chooseCovariance(all.Family), rest)
	}
	t.report(1, heavy.Allows)
	return on.fit(on.withFamily(start, heavy)), on
}

// residuals are the leave-one-out ones: each row's distance from what the others predict, in robust standard deviations.
func (t *trainer) residuals(c candidate) []float64 {
	residuals := make([]float64, len(c.LeftOut))
	for k, others := range c.LeftOut {
		residuals[k] = (t.observations.Y[k] - c.Observations.Mean - others.Mean) / math.Sqrt(others.Variance+model.Noise.Of(c.Observations))
	}
	if len(residuals) < 8 { // too few to say what is usual
		return make([]float64, len(t.rows))
	}
	const medianOfAbsoluteNormal = 0.6745
	middle := quantile(residuals, 0.5)
	for k := range residuals {
		residuals[k] -= middle
	}
	// Where most rows are fitted exactly, as coarse values can be, the median says too little.
	sizes := absolute(residuals)
	sd := max(quantile(sizes, 0.5)/medianOfAbsoluteNormal, quantile(sizes, 0.75)/2, 1e-9)
	for k := range residuals {
		residuals[k] /= sd
	}
	return residuals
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
func heavyTailed(residuals []float64) bool {
	return stat.ExKurtosis(residuals, nil) > 2.5*math.Sqrt(24/float64(len(residuals)))
}

// findOutliers lists their places in the sample, the furthest first.
func findOutliers(residuals []float64) (outliers []int) {
	for k, surprise := range residuals {
		if math.Abs(surprise) > outlierAt {
			outliers = append(outliers, k)
		}
	}
	slices.SortStableFunc(outliers, func(a, b int) int { return cmp.Compare(math.Abs(residuals[b]), math.Abs(residuals[a])) })
	return outliers
}

// nameOutliers says which rows are outliers, if any are.
func (t *trainer) nameOutliers(residuals []float64, remark string) {
	const mostNamed = 5
	outliers := findOutliers(residuals)
	if outliers == nil || t.data.Rows == nil {
		return
	}
	var named []string
	for _, k := range outliers {
		named = append(named, fmt.Sprintf("row %d (%g)", t.data.Rows[t.rows[k]], t.observations.Y[k]))
	}
	t.say("In %.60q, %s %s far from what the other rows predict. %s", t.data.ResponseName, phrase.And(phrase.FirstOf(named, mostNamed)), english.PluralWord(len(outliers), "is", "are"), remark)
}
