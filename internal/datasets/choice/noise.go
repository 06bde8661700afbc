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
func (t *trial) withFairNoise(c candidate) (candidate, *trial) {
	const mostPredicted = 5000
	isFar, y := farFromTheRest(t.data.Y), t.data.Y
	far := slices.DeleteFunc(slices.Clone(t.fair), func(row int) bool { return !isFar(y[row]) })
	if !t.isLong() || len(far) == 0 || t.asked.Parameters[model.Noise.Name] != 0 {
		return c, t
	}
	var unexplained []int // a far row that its neighbours foretell is signal
	for k, row := range t.rows {
		if distance := y[row] - c.Observations.Mean; isFar(y[row]) && math.Abs(distance-c.LeftOut[k].Mean) > math.Abs(distance)/2 {
			unexplained = append(unexplained, k)
		}
	}
	rest := t
	if unexplained != nil {
		rows := t.without(unexplained)
		rest, t.from, t.to = t.newTrial(t.search.sample(rows, len(rows))), t.to, 0.9
		c = rest.structure(c.Family)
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

// withFairTails fits Student's tails on the fair sample, and then without a very few wild rows that the other rows'
// tails do not reach. With those, the tails would be so heavy that every interval was too wide.
func (t *trial) withFairTails(c candidate) (candidate, *trial) {
	const fewInAHundred = 2
	if fair := t.onFairRows(); fair != t {
		c, t = fair.refitTails(fair.adopt(c, t)), fair
	}
	if c.Failed() {
		return c, t
	}
	wild := wildRows(t.surprises(c))
	if len(wild) == 0 || len(wild) > max(1, fewInAHundred*len(t.rows)/100) {
		return c, t
	}
	rest := t.on(t.without(wild))
	if tame := rest.refitTails(rest.adopt(c, t)); !tame.Failed() && !t.tailsReach(tame, c, wild) {
		return tame, rest
	}
	return c, t
}

// refitTails is for rows that may lack the wild ones. It keeps the tails heavy enough to ignore those.
func (t *trial) refitTails(c candidate) candidate {
	const lightest = 10
	knobs := slices.DeleteFunc(t.knobs(c), func(k evidence.Knob) bool { return k.Kind == evidence.Period })
	for i, k := range knobs {
		if k.Parameter.Name == model.DegreesOfFreedom.Name {
			knobs[i].High = math.Log(lightest)
		}
	}
	return t.fitWith(c, knobs, t.effort)
}

// tailsReach says whether the tails of the rest account for the wild rows. Leaving those out made the tails lighter, so
// a small part of their number is enough.
func (t *trial) tailsReach(rest, all candidate, wild []int) bool {
	const enough = 0.02
	middle := len(wild) / 2
	miss := t.observations.Y[wild[middle]] - all.Observations.Mean - all.LeftOut[wild[middle]].Mean
	tails := distuv.StudentsT{Sigma: math.Sqrt(model.Noise.Of(rest.Observations)), Nu: model.DegreesOfFreedom.Of(rest.Observations)}
	return 2*tails.Survival(math.Abs(miss))*float64(len(t.rows)) > enough*float64(middle+1)
}
