package tasks

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/phrase"
	"gradlab/internal/teach/demos"
	"gradlab/internal/turn"
)

// proposer makes a sampler's proposals from one point, so that a task goes by what a script does, however it is written.
type proposer struct {
	transition sampler.Transition
	start      sampler.Walker
	// gradient is that of the log posterior at the start.
	gradient []float64
	yield    turn.Yield
	failure  error
}

func newProposer(d sampler.Definition, yield turn.Yield) *proposer {
	const delta = 0.3
	m := demos.Process{Places: []float64{0, 1, 2}, Seen: []int{0, 1, 2}, Y: []float64{3, -2, 1}, Lengthscale: 1, Variance: 2, Noise: 0.5}.Model()
	evaluator, noise := m.NewEvaluator(yield), random.New(1, "task", 0)
	p := &proposer{transition: d.New(evaluator, sampler.Options{}.On(m)), yield: yield}
	p.start = sampler.Walker{State: adapt.State{Delta: delta}, Noise: &noise, FromPrior: true}
	p.transition.Start(&p.start)
	point := evaluator.NewPoint()
	copy(point.W, p.start.W)
	evaluator.Gradients(&point)
	for i, w := range point.W {
		p.gradient = append(p.gradient, point.E[i]-w/m.Gamma[i])
	}
	return p
}

// move returns a proposal less the start.
func (p *proposer) move(noise sampler.Noise) []float64 {
	p.yield.Now()
	move := make([]float64, len(p.gradient))
	if p.failure != nil {
		return move
	}
	walker := sampler.Walker{Position: p.start.Position.Clone(), State: p.start.State.Clone(), Noise: noise}
	p.transition.Step(&walker)
	if p.failure = walker.Report.Failure; p.failure == nil {
		floats.SubTo(move, walker.Report.Proposal, p.start.W)
	}
	return move
}

// differsFromWalk asks that proposals have the start for their mean, with noise of any shape.
func differsFromWalk(p *proposer) string {
	const count, bound = 1000, 5 // standard errors
	noise, moves := random.New(1, "task", 1), make([][]float64, len(p.gradient))
	for range count {
		for i, move := range p.move(&noise) {
			moves[i] = append(moves[i], move)
		}
	}
	for _, along := range moves {
		if mean, sd := stat.MeanStdDev(along, nil); !(math.Abs(mean) < bound*sd/math.Sqrt(count)) {
			return "Its proposals lean one way. A random walk proposes here.w plus noise, and nothing else."
		}
	}
	return ""
}

// fixedNoise gives the same normal numbers every time.
type fixedNoise []float64

func (n fixedNoise) Normals(dst []float64) { copy(dst, n) }
func (fixedNoise) Uniform() float64        { return 0.5 }

// differsFromLangevin asks that the lean is half the noise's covariance times the gradient. That holds whichever number
// a script calls its step size, and if it stretches its steps by gamma.
func differsFromLangevin(p *proposer) string {
	const tolerance = 1e-6
	n := len(p.gradient)
	lean, wanted := p.move(make(fixedNoise, n)), make([]float64, n)
	for i := range n {
		unit := make(fixedNoise, n)
		unit[i] = 1
		spread := p.move(unit)
		floats.Sub(spread, lean)
		floats.AddScaled(wanted, floats.Dot(spread, p.gradient)/2, spread)
	}
	size := floats.Norm(wanted, 2)
	share := floats.Dot(lean, wanted) / (size * size)
	switch {
	case !slices.ContainsFunc(lean, func(v float64) bool { return v != 0 }):
		return "Its proposals are centred on here.w, as a random walk's are. MALA's are centred a little way along here.gradient."
	case floats.Distance(lean, wanted, 2) < tolerance*size:
		return ""
	case !(floats.Distance(lean, floats.ScaleTo(make([]float64, n), share, wanted), 2) < tolerance*size):
		return "Its proposals lean, but not along here.gradient, which has the prior's slope as well as the likelihood's."
	case share < 0:
		return "Its proposals lean downhill. The ratio makes up for that, but the chain will be slow. MALA adds the gradient."
	}
	return fmt.Sprintf("Its proposals lean %s times as far as MALA's. With noise of variance delta, MALA leans by delta / 2 times the gradient.", phrase.Number(3, share))
}
