package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// negligible is a difference that never counts, however long the run: so many sds in a mean, or that share of an sd.
// Rounding, float32 and the prior's dropped directions make smaller ones.
const negligible = 0.01

// Departure is how an outside entry's draws differ from the reference.
type Departure struct {
	// Agrees is nil if the check could not tell. Message says why, or how it departs, or how closely it agrees.
	Agrees  *bool
	Message string
	// Reference is the reference's title. It is empty if there was none to trust.
	Reference string
	// X is over the components of x, and V over the prior's eigen-directions. Both are empty if nothing was compared.
	X, V Profile
}

// Disagrees says that the entry is shown to have the wrong posterior.
func (d *Departure) Disagrees() bool { return d.Agrees != nil && !*d.Agrees }

// Profile has, for each variable, the difference of the means in the reference's sds, and the logarithm of the ratio of
// the sds. Chance allows each within ± its band. A variable that is not compared has NaN.
type Profile struct{ Mean, MeanBand, LogSD, LogSDBand []float64 }

// ProfileBytes is the size of one over so many variables.
func ProfileBytes(variables int) int { return 4 * 8 * variables }

func (p Profile) part(from, to int) Profile {
	return Profile{p.Mean[from:to], p.MeanBand[from:to], p.LogSD[from:to], p.LogSDBand[from:to]}
}

// Depart holds an entry's draws to the reference, given the worst of their diagnostics.
func (r Reference) Depart(entry Moments, worst Diagnostics) *Departure {
	if r.isBlownUp(entry) {
		return &Departure{Agrees: new(false), Message: "its draws have blown up, far beyond the prior", Reference: r.Title}
	}
	profile, counted := r.differences(entry)
	n := r.n()
	d := &Departure{Reference: r.Title, X: profile.part(0, n), V: profile.part(n, n+len(r.Gamma))}
	mixed := doubtOf(worst, flawless()) == NoDoubt
	gross := slices.DeleteFunc(slices.Clone(counted), func(d difference) bool { return !d.countsUnmixed(entry, worst) })
	switch {
	case mixed && counted == nil:
		d.Agrees, d.Message = new(true), "its means and sds agree with "+r.Title
	case mixed:
		d.Agrees, d.Message = new(false), clearest(counted).inWords(r)
	case len(gross) > 0:
		d.Agrees, d.Message = new(false), clearest(gross).inWords(r)+", which slow mixing does not explain"
	case counted != nil:
		d.Message = clearest(counted).inWords(r) + ", but its chains have not mixed, which may be why"
	default:
		d.Message = "its chains have not mixed well enough to be checked against the reference"
	}
	return d
}

// asLogRatio turns the share by which the smaller of two sds may fall short of the larger into the logarithm of their
// ratio. A rough estimate of an sd is too often far too small for its logarithm to be tested directly.
func asLogRatio(shortfall float64) float64 { return -math.Log1p(-min(shortfall, 0.95)) }

// isBlownUp says that the draws are so large that only an unstable step could have made them. They may have overflowed.
func (r Reference) isBlownUp(entry Moments) bool {
	const times = 1000
	reach := math.Sqrt(slices.Max(r.Gamma))
	for i, mean := range r.Mean {
		if within := math.Hypot(entry.Mean[i], entry.SD[i]) <= times*(reach+math.Abs(mean)); !within {
			return true
		}
	}
	return false
}

// differences tests the mean and sd of each variable, and the sds pooled over a few sets of variables, by Student's t
// on batches. It returns those that count. The two kinds of test have half of falseAlarms each.
func (r Reference) differences(entry Moments) (p Profile, counted []difference) {
	components := slices.DeleteFunc(r.components(), func(i int) bool { return r.SD[i] == 0 })
	directions := r.directions()
	bandAmong := func(tests int) func(variance float64) float64 {
		critical := -distuv.StudentsT{Sigma: 1, Nu: batchFreedom}.Quantile(falseAlarms / 4 / float64(tests))
		return func(variance float64) float64 { return negligible + critical*math.Sqrt(variance) }
	}
	test := func(d difference) (size, band float64) {
		if d.excess() > 0 {
			counted = append(counted, d)
		}
		return d.size, d.band
	}

	blank := func() []float64 { return slices.Repeat([]float64{math.NaN()}, len(r.Mean)) }
	p = Profile{blank(), blank(), blank(), blank()}
	variables := slices.Concat(components, directions)
	band := bandAmong(2 * len(variables))
	for k, i := range variables {
		d, sd := difference{variables: variables[k : k+1], inX: k < len(components)}, r.SD[i]
		d.size, d.band = (entry.Mean[i]-r.Mean[i])/sd, band((entry.meanVariance[i]+r.meanVariance[i])/(sd*sd))
		p.Mean[i], p.MeanBand[i] = test(d)
		d.size, d.band, d.ofSD = math.Log(entry.SD[i]/sd), asLogRatio(band(entry.logSDVariance[i]+r.logSDVariance[i])), true
		p.LogSD[i], p.LogSDBand[i] = test(d)
	}

	pools := []difference{
		{variables: components, over: "on the whole", inX: true},
		{variables: directions, over: "over the prior's eigen-directions"},
		{variables: r.informed(directions), over: "in the directions that the data inform"},
		// The stiffest direction is tested here too, where it shares the chance of an alarm with fewer others.
		{variables: slices.DeleteFunc(slices.Clone(directions), func(i int) bool { return i < r.n()+len(r.Gamma) })},
	}
	band = bandAmong(len(pools))
	for _, d := range pools {
		if len(d.variables) > 0 {
			size, variance := entry.spread(d.variables, r.SD)
			_, ownVariance := r.spread(d.variables, r.SD)
			d.size, d.band, d.ofSD = size, asLogRatio(band(variance+ownVariance)), true
			test(d)
		}
	}
	return p, counted
}
