package sampler

import (
	"math"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// MaxDepth bounds a tree at 2^depth − 1 leaps.
var MaxDepth = Setting{Name: "max_depth", Label: "Deepest tree", Title: "deepest tree", Whole: true, Default: 10, Low: 1, High: 15}

// TreeDepth counts the doublings of a path.
var TreeDepth = Statistic{
	Name: "tree_depth", Symbol: "tree depth", Title: "Tree depth", StanColumn: "treedepth__",
	Help: "A path doubles until it turns back on itself, and each doubling takes as many gradients again. A path that reaches the deepest " +
		"allowed is cut short, which is slow but not wrong. Burn-in is shaded.",
}

var energy = Statistic{
	Name: "energy", Symbol: "energy", Title: "Energy", StanColumn: "energy__",
	Help: "The Hamiltonian at each draw. It changes only when the momentum is drawn afresh, so a slow drift here means slow mixing. Burn-in is shaded.",
}

var nuts = Definition{
	Name: "nuts", Target: 0.8, Memory: treeMemory,
	Settings: []Setting{MaxDepth}, Statistics: []Statistic{TreeDepth, Leaps, Divergences, energy},
	Tuning: Tuning{BurnIn: 1000, StartDelta: 1},
	Traits: Traits{Hamiltonian: true, AveragesAcceptance: true},
	Description: Description{
		Group: groupBeyond, Idea: ideaPath, Featured: true,
		Summary: "The no-U-turn sampler as Stan runs it, on whitened coordinates with a diagonal metric.",
		Cost:    "two products with U for each leap, of which a path usually has 7 to 63",
		Credit:  "It is from Hoffman and Gelman, with Stan's multinomial choice, checks and warm-up.",
	},
	Adapters: func(m *model.Model, target float64, _ Options) []adapt.Adapter {
		return []adapt.Adapter{adapt.Windows{Target: target, Gamma: m.Gamma}}
	},
	New: func(ev *model.Evaluator, o Options) Transition {
		return &noUTurn{ev: ev, tree: newTree(ev), maxDepth: int(o.Number(MaxDepth))}
	},
}

// treeMemory is for a tree's three positions, three vectors for each of its levels, and three more for the warm-up.
func treeMemory(m *model.Model) Memory {
	return Memory{Scratch: vectorBytes(m, 6, 3*int(MaxDepth.High)+24)}
}

// noUTurn grows a tree at each step.
type noUTurn struct {
	ev       *model.Evaluator
	tree     *tree
	maxDepth int
}

func (k *noUTurn) Start(w *Walker) {
	k.ev.Gradients(placement{whitened: true}.place(k.ev, w))
	w.Report.Work = gradientWork
	k.searchStepSize(w)
}

func (k *noUTurn) Step(w *Walker) {
	t, r := k.tree, &w.Report
	r.Work = Work{}
	k.searchStepSize(w)
	t.reset(w)
	for grows := true; grows; {
		k.ev.Yield.Now()
		k.ev.Gradients(t.beginLeap())
		grows = t.finishLeap() && t.depth != k.maxDepth
	}
	r.Accepted, r.Alpha, r.Proposal = t.moved, t.sumOfAlphas/float64(t.leaps), w.W
	r.Add(Work{Products: 2 * t.leaps, Evaluations: t.leaps})
	r.Set(TreeDepth.Name, float64(t.depth))
	r.Set(Leaps.Name, float64(t.leaps))
	r.Set(Divergences.Name, indicator(t.diverged))
	r.Set(energy.Name, t.chosenEnergy)
}

// searchStepSize doubles or halves δ until one leap's chance of acceptance crosses 0.8, whenever the warm-up asks for that.
func (k *noUTurn) searchStepSize(w *Walker) {
	if !adapt.TakeSearch(&w.State) {
		return
	}
	t := k.tree
	isAccepted := func() bool {
		k.ev.Yield.Now()
		t.reset(w)
		k.ev.Gradients(t.beginLeap())
		w.Report.Add(gradientWork)
		return t.firstEnergy-t.endLeap() > math.Log(0.8)
	}
	const mostChanges = 200
	grows, factor := isAccepted(), 0.5
	if grows {
		factor = 2
	}
	for changes := 0; changes < mostChanges && isAccepted() == grows; changes++ {
		w.Delta *= factor
	}
}
