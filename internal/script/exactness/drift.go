package exactness

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/random"
)

// workPerChain bounds each of the chains that are drawn.
const workPerChain = 200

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

// drift runs new chains, whose draws have had no part in choosing the quantity.
func (f finding) drift() Drift {
	q := f.quantity
	words := describe(q)
	d := Drift{Quantity: words.name, Symbol: words.symbol, Z: f.z, Bound: bound, Data: f.title}
	if q >= firstSquare && q < firstProduct {
		q -= firstSquare - firstW // w² is drawn as the spread of w
	}
	delta, steps := f.deltas[ownStep], 10
	if f.isFault() {
		way := words.down
		if f.z > 0 {
			way = words.up
		}
		d.Direction, d.Meaning = way.direction, way.meaning
		delta, steps = f.deltas[f.size], 50 // so that the drift builds up until the eye can see it
		if delta > math.Ldexp(1, topRung) {
			delta = 1 // tuning ran away, and one step would leave any picture
		}
	}
	affordable := max(1, workPerChain*f.steps/f.work)
	d.Steps = f.stepsInSight(q, delta, min(steps, affordable))
	d.Draws = f.draws(q, delta, d.Steps, 2000)
	d.Grid, d.Density = f.exactDensity(q)
	return d
}

// stepsInSight halves the steps until most chains end near enough to the exact density to be drawn beside it.
func (r *runner) stepsInSight(q int, delta float64, steps int) int {
	const chains, reach = 20, 8
	for ; steps > 1; steps /= 2 {
		near := slices.DeleteFunc(r.draws(q, delta, steps, chains), func(v float64) bool { return !(math.Abs(v-r.centre[q]) < reach*r.scale[q]) })
		if len(near) > chains*3/4 {
			break
		}
	}
	return steps
}

// draws has a quantity at the ends of some chains. There are fewer if they are costly, or if a step fails.
func (r *runner) draws(q int, delta float64, steps, chains int) (draws []float64) {
	for range r.rounds(chains, chains*workPerChain) {
		r.begin(delta)
		for range steps {
			if r.step() != nil {
				return draws
			}
		}
		draws = append(draws, r.measure(r.walker.W)[q])
	}
	return draws
}

// exactDensity is a smoothed histogram of many direct draws, since most of the quantities have no closed form.
func (r *runner) exactDensity(q int) (grid, density []float64) {
	const draws, points, reach, blur = 30_000, 121, 6, 3
	grid = floats.Span(make([]float64, points), r.centre[q]-reach*r.scale[q], r.centre[q]+reach*r.scale[q])
	width, density := grid[1]-grid[0], make([]float64, points)
	s := r.newSimulator(random.New(0, "exact", 0), nil)
	for range draws {
		s.simulate()
		r.spend(1)
		place := (s.measure(s.truth)[q] - grid[0]) / width
		// Each draw is spread over a triangle that is blur cells wide on each side.
		for i := max(0, int(place)-blur); i < min(points, int(place)+blur+1); i++ {
			density[i] += max(0, blur-math.Abs(float64(i)-place)) / (blur * blur * width * draws)
		}
	}
	return grid, density
}
