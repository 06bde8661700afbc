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
		k.end, k.initial, k.momentum = placement{whitened: true}.origin(ev), like(ev.Gamma), like(ev.Gamma)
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
	// end is how far the trajectory has come, with momentum. initial is the momentum that it began with.
	end               Position
	initial, momentum []float64
}

func (k *hamiltonian) Start(w *Walker) {
	k.evaluator.Gradients(placement{fromPrior: true, whitened: true}.place(k.evaluator, w))
	w.Report.Work = gradientWork
}

func (k *hamiltonian) Step(w *Walker) {
	k.launch(w)
	steps := 1 + int(maxLeapfrogs*w.Noise.Uniform())
	for step := range steps {
		k.kick(w.Delta / 2 * float64(min(step+1, 2))) // two half kicks merge between steps
		for j, root := range k.root {
			k.end.V[j] += w.Delta * k.inverseMass[j] * k.momentum[j]
			k.end.W[j] = root * k.end.V[j]
		}
		k.evaluator.Gradients(&k.end.Point)
	}
	k.kick(w.Delta / 2)
	w.Decide(&k.end, k.energy(&w.Position, k.initial)-k.energy(&k.end, k.momentum))
	w.Report.Auxiliary, w.Report.Work = k.initial, Work{Products: 2 * steps, Evaluations: steps}
}

func (k *hamiltonian) launch(from *Walker) {
	from.Noise.Normals(k.initial)
	for i, inverse := range k.inverseMass {
		k.initial[i] /= math.Sqrt(inverse)
	}
	copy(k.momentum, k.initial)
	copy(k.end.V, from.V)
	copy(k.end.E, from.E)
}

func (k *hamiltonian) kick(time float64) {
	for i, root := range k.root {
		k.momentum[i] += time * (root*k.end.E[i] - k.end.V[i])
	}
}

func (k *hamiltonian) energy(at *Position, momentum []float64) float64 {
	sum := 0.0
	for i, inverse := range k.inverseMass {
		sum += at.V[i]*at.V[i] + inverse*momentum[i]*momentum[i]
	}
	return sum/2 - at.F
}
