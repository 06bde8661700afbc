package exactness

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/random"
)

// stepsToShowDrift let a drift build up until the eye can see it.
const stepsToShowDrift = 30

// Drift is one quantity's draws from the sampler, beside its exact density.
type Drift struct {
	// Quantity is its name in a sentence, and Symbol is how a script would write it.
	Quantity, Symbol string
	// Direction says how its draws go wrong, such as "too high", and Meaning what that says of the chain.
	Direction, Meaning string
	// Z is its mean change in standard errors, and Bound is as much as chance is allowed.
	Z, Bound float64
	// Data says how the model's data see x.
	Data string
	// Draws has the quantity at the end of each of many chains, which began at exact draws and made so many Steps.
	// Those of a chain that flew off may not be finite.
	Draws []float64
	Steps int
	// Density is the exact one at each point of the even Grid, which spans nearly all of it.
	Grid, Density []float64
}

// clearest is the quantity to speak of: the first, and so the plainest, whose drift is nearly the strongest.
func (t *trial) clearest() int {
	largest := t.largestZ()
	enough := largest
	if largest > bound {
		enough = max(bound, 0.7*largest)
	}
	return slices.IndexFunc(t.drifts[:], func(drift zTest) bool { return math.Abs(drift.z()) >= enough })
}

// drift runs new chains, whose draws have had no part in choosing the quantity.
func (t *trial) drift(steps int) Drift {
	const chains, allowance = 2000, 300_000
	q := t.clearest()
	words, z := describe(q), t.drifts[q].z()
	d := Drift{Quantity: words.name, Symbol: words.symbol, Z: z, Bound: bound, Data: t.title, Steps: steps}
	if z > bound {
		d.Direction, d.Meaning = words.up.direction, words.up.meaning
	} else if z < -bound {
		d.Direction, d.Meaning = words.down.direction, words.down.meaning
	}
	if q >= firstSquare && q < firstProduct {
		q -= firstSquare - firstW // w² is drawn as the spread of w
	}
	for i := range t.rounds(chains, allowance) {
		t.begin(t.deltas[i%len(t.deltas)])
		if t.walk(steps) != nil {
			break // the verdict stands, with fewer draws to show for it
		}
		d.Draws = append(d.Draws, t.measure(t.walker.W)[q])
	}
	d.Grid, d.Density = t.exactDensity(q)
	return d
}

// exactDensity is a smoothed histogram of many direct draws, since most of the quantities have no closed form.
func (r *runner) exactDensity(q int) (grid, density []float64) {
	const draws, points, reach = 30_000, 121, 6
	grid = floats.Span(make([]float64, points), r.centre[q]-reach*r.scale[q], r.centre[q]+reach*r.scale[q])
	width, density := grid[1]-grid[0], make([]float64, points)
	s := r.newSimulator(random.New(0, "exact", 0), nil)
	for range draws {
		s.simulate()
		r.spend(1)
		place := (s.measure(s.truth)[q] - grid[0]) / width
		// Each draw is spread over a triangle that is two cells wide on each side.
		for i := max(0, int(place)-1); i < min(points, int(place)+3); i++ {
			density[i] += max(0, 2-math.Abs(float64(i)-place)) / (4 * width * draws)
		}
	}
	return grid, density
}
