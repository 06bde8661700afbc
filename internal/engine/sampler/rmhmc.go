package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var rmhmc = Definition{
	Name: "rmhmc", Target: 0.55,
	Tuning: Tuning{DeltaPower: unitless, CoxDelta: 0.1},
	Traits: Traits{Hamiltonian: true},
	Description: Description{
		Group: groupBaselines, Idea: ideaPath,
		Summary: "Hamiltonian Monte Carlo in mmala's metric, with 1 to 30 leapfrog steps.",
		Cost:    "two products with U for each leapfrog step",
	},
	New: func(ev *model.Evaluator, o Options) Transition {
		k := &hamiltonian{evaluator: ev, root: roots(ev.Gamma), inverseMass: like(ev.Gamma)}
		for i, gamma := range ev.Gamma {
			k.inverseMass[i] = 1 / (1 + o.Lambda*gamma)
		}
		return k
	},
}

const maxLeapfrogs = 30

// hamiltonian is Girolami and Calderhead's (2011) sampler with a constant metric: leapfrog on v = w/√γ with
// mass 1 + λγ, step δ, and force s = √γ e − v.
type hamiltonian struct {
	evaluator         *model.Evaluator
	root, inverseMass []float64
	paths             []*path
	moving            []*model.Point
}

// path is one walker's trajectory.
type path struct {
	Position
	initial, momentum []float64
	steps             int
}

func (k *hamiltonian) Start(walkers []*Walker) {
	k.evaluator.Gradients(placement{fromPrior: true, whitened: true}.place(k.evaluator, walkers))
	for _, w := range walkers {
		w.Report.Work = gradientWork
	}
}

func (k *hamiltonian) Step(walkers []*Walker) {
	for i, w := range walkers {
		if i == len(k.paths) {
			k.paths = append(k.paths, &path{Position: w.Position.Clone(), initial: like(w.W), momentum: like(w.W)})
		}
		k.launch(k.paths[i], w)
	}
	// Walkers share each pass over U for as long as their trajectories last.
	for step := range maxLeapfrogs {
		k.moving = k.moving[:0]
		for i, w := range walkers {
			if p := k.paths[i]; step < p.steps {
				k.kick(p, w.Delta/2*float64(min(step+1, 2))) // two half kicks merge between steps
				for j, root := range k.root {
					p.V[j] += w.Delta * k.inverseMass[j] * p.momentum[j]
					p.W[j] = root * p.V[j]
				}
				k.moving = append(k.moving, &p.Point)
			}
		}
		if len(k.moving) > 0 {
			k.evaluator.Gradients(k.moving)
		}
	}
	for i, w := range walkers {
		p := k.paths[i]
		k.kick(p, w.Delta/2)
		w.Decide(&p.Position, k.energy(&w.Position, p.initial)-k.energy(&p.Position, p.momentum))
		w.Report.Auxiliary, w.Report.Work = p.initial, Work{Products: 2 * p.steps, Evaluations: p.steps}
	}
}

func (k *hamiltonian) launch(p *path, from *Walker) {
	from.Noise.Normals(p.initial)
	for i, inverse := range k.inverseMass {
		p.initial[i] /= math.Sqrt(inverse)
	}
	copy(p.momentum, p.initial)
	copy(p.V, from.V)
	copy(p.E, from.E)
	p.steps = 1 + int(maxLeapfrogs*from.Noise.Uniform())
}

func (k *hamiltonian) kick(p *path, time float64) {
	for i, root := range k.root {
		p.momentum[i] += time * (root*p.E[i] - p.V[i])
	}
}

func (k *hamiltonian) energy(at *Position, momentum []float64) float64 {
	sum := 0.0
	for i, inverse := range k.inverseMass {
		sum += at.V[i]*at.V[i] + inverse*momentum[i]*momentum[i]
	}
	return sum/2 - at.F
}
