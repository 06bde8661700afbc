package sampler

import (
	"math"
	"slices"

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
		return &noUTurn{ev: ev, root: roots(ev.Gamma), maxDepth: int(o.Number(MaxDepth))}
	},
}

// treeMemory is for a tree's three positions, three vectors for each of its levels, and three more for the warm-up.
func treeMemory(m *model.Model) Memory {
	return Memory{Scratch: vectorBytes(m, 6, 3*int(MaxDepth.High)+24)}
}

// noUTurn grows a tree for each walker. They share each pass over U for as long as they grow.
type noUTurn struct {
	ev       *model.Evaluator
	root     []float64
	maxDepth int
	trees    []*tree
	growing  []*tree
	points   []*model.Point
}

func (k *noUTurn) Start(walkers []*Walker) {
	k.ev.Gradients(placement{whitened: true}.place(k.ev, walkers))
	for i, w := range walkers {
		w.Report.Work = gradientWork
		k.searchStepSize(k.treeOf(i, w), w)
	}
}

func (k *noUTurn) treeOf(i int, w *Walker) *tree {
	if i == len(k.trees) {
		k.trees = append(k.trees, newTree(w.Position, k.root))
	}
	return k.trees[i]
}

func (k *noUTurn) Step(walkers []*Walker) {
	for i, w := range walkers {
		t := k.treeOf(i, w)
		w.Report.Work = Work{}
		k.searchStepSize(t, w)
		t.reset(w)
		k.growing = append(k.growing, t)
	}
	for len(k.growing) > 0 {
		k.ev.Yield.Now()
		k.points = k.points[:0]
		for _, t := range k.growing {
			k.points = append(k.points, t.beginLeap())
		}
		k.ev.Gradients(k.points)
		k.growing = slices.DeleteFunc(k.growing, func(t *tree) bool { return !t.finishLeap() || t.depth == k.maxDepth })
	}
	for i, w := range walkers {
		t, r := k.trees[i], &w.Report
		r.Accepted, r.Alpha, r.Proposal = t.moved, t.sumOfAlphas/float64(t.leaps), w.W
		r.Add(Work{Products: 2 * t.leaps, Evaluations: t.leaps})
		r.Set(TreeDepth.Name, float64(t.depth))
		r.Set(Leaps.Name, float64(t.leaps))
		r.Set(Divergences.Name, indicator(t.diverged))
		r.Set(energy.Name, t.chosenEnergy)
	}
}

// searchStepSize doubles or halves δ until one leap's chance of acceptance crosses 0.8, whenever the warm-up asks for that.
func (k *noUTurn) searchStepSize(t *tree, w *Walker) {
	if !adapt.TakeSearch(&w.State) {
		return
	}
	isAccepted := func() bool {
		k.ev.Yield.Now()
		t.reset(w)
		k.ev.Gradients([]*model.Point{t.beginLeap()})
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
