package choice

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// withFairNoise returns a Gaussian fit whose noise is that of all the rows. In a long table a few far rows can make up
// most of it, and a sample has too many of them or none. So the sample is fitted without them, and each is then counted once.
func (t *trainer) withFairNoise(c candidate) (candidate, *trainer) {
	const mostPredicted = 5000
	isFar, y := farFromTheRest(t.data.Y), t.data.Y
	far := slices.DeleteFunc(slices.Clone(t.fair), func(row int) bool { return !isFar(y[row]) })
	if !t.isLong() || len(far) == 0 || t.asked.Parameters[model.Noise.Name] != 0 {
		return c, t
	}
	var unexplained []int // a far row that its neighbours predict is signal
	for k, row := range t.rows {
		if distance := y[row] - c.Observations.Mean; isFar(y[row]) && math.Abs(distance-c.LeftOut[k].Mean) > math.Abs(distance)/2 {
			unexplained = append(unexplained, k)
		}
	}
	rest := t
	if unexplained != nil {
		rows := t.without(unexplained)
		rest, t.from, t.to = t.newTrainer(t.search.sample(rows, len(rows))), t.to, 0.9
		c = rest.chooseCovariance(c.Family)
	}
	if c.Failed() {
		return c, rest
	}
	squares, predicted := 0.0, linalg.Spread(len(far), mostPredicted)
	for _, k := range predicted {
		t.budget.Yield.Now()
		between, _ := c.Covariance.With(t.data.Scaled.Row(far[k]), c.Inputs)
		miss := y[far[k]] - c.Observations.Mean - floats.Dot(between, c.Weights)
		squares += miss * miss / float64(len(predicted))
	}
	share, fit := float64(len(far))/float64(len(t.fair)), *c.Fit
	fit.Observations.Parameters = maps.Clone(fit.Observations.Parameters)
	fit.Observations.Parameters[model.Noise.Name] = (1-share)*model.Noise.Of(c.Observations) + share*squares
	c.Fit = &fit
	return c, rest
}

// withFairTails fits Student's tails on the fair sample, and then without the very few outliers that the other rows'
// tails do not reach. With those, the tails would be so heavy that every interval was too wide.
func (t *trainer) withFairTails(c candidate) (candidate, *trainer) {
	const fewInAHundred = 2
	if fair := t.onFairRows(); fair != t {
		c, t = fair.refitTails(fair.transfer(c, t)), fair
	}
	if c.Failed() {
		return c, t
	}
	outliers := findOutliers(t.residuals(c))
	if len(outliers) == 0 || len(outliers) > max(1, fewInAHundred*len(t.rows)/100) {
		return c, t
	}
	rest := t.on(t.without(outliers))
	if refitted := rest.refitTails(rest.transfer(c, t)); !refitted.Failed() && !t.tailsReach(refitted, c, outliers) {
		return refitted, rest
	}
	return c, t
}

// refitTails is for rows that may lack the outliers. It keeps the tails heavy enough to ignore those.
func (t *trainer) refitTails(c candidate) candidate {
	const lightest = 10
	free := slices.DeleteFunc(t.freeParameters(c), func(k evidence.FreeParameter) bool { return k.Kind == evidence.Period })
	for i, k := range free {
		if k.Parameter.Name == model.DegreesOfFreedom.Name {
			free[i].High = math.Log(lightest)
		}
	}
	return t.fitWith(c, free, t.effort)
}

// tailsReach says whether the tails of the rest account for the outliers. Leaving those out made the tails lighter, so
// a small part of their number is enough.
func (t *trainer) tailsReach(rest, all candidate, outliers []int) bool {
	const enough = 0.02
	middle := len(outliers) / 2
	miss := t.observations.Y[outliers[middle]] - all.Observations.Mean - all.LeftOut[outliers[middle]].Mean
	tails := distuv.StudentsT{Sigma: math.Sqrt(model.Noise.Of(rest.Observations)), Nu: model.DegreesOfFreedom.Of(rest.Observations)}
	return 2*tails.Survival(math.Abs(miss))*float64(len(t.rows)) > enough*float64(middle+1)
}
