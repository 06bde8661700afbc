package viz

import (
	"encoding/json"
	"sync"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/reference"
)

// Board is a run as its plots read it. Any number of goroutines may build figures from it, once its fields are set.
type Board struct {
	*analysis.Analysis
	Styles map[string]Style
	// Standings are the analysis's own, unless they are replaced by ones that are worked out less often.
	Standings func() []judge.Standing
	// Previous, if set, is drawn behind StagePlots.
	Previous *PreviousRace
	// references finds the truth about each posterior, when a plot first asks for it.
	references map[engine.Posterior]func() *reference.Run
	// surface is costly and never changes.
	surface func() surface
	// drifts has the Figure of each script's check, by its label.
	drifts sync.Map
}

// NewBoard returns a board with nothing built yet. reference may be nil if no plot will need the truth.
func NewBoard(run *analysis.Analysis, referenceOf func(posterior engine.Posterior) *reference.Run) *Board {
	b := &Board{Analysis: run, Styles: Styles(run.Spec), Standings: run.Standings}
	b.surface = sync.OnceValue(b.newSurface)
	b.references = map[engine.Posterior]func() *reference.Run{}
	for _, posterior := range run.Posteriors() {
		b.references[posterior] = sync.OnceValue(func() *reference.Run { return referenceOf(posterior) })
	}
	return b
}

// Judge ranks the board's Standings.
func (b *Board) Judge(cost judge.Cost) judge.Judgement {
	return judge.Judge(b.Standings(), cost)
}

// Reference returns the one for a posterior of the run.
func (b *Board) Reference(posterior engine.Posterior) *reference.Run {
	return b.references[posterior]()
}

// VersionFor changes whenever something that the plot shows does.
func (b *Board) VersionFor(p Plot) int64 {
	if p.Late {
		return b.finalDraws()
	}
	version := b.Version()
	if p.NeedsTruth {
		for posterior := range b.references {
			version += b.Reference(posterior).Version()
		}
	}
	return version
}

// JSON encodes the figure, or in its place the reason that it cannot be drawn.
func (f Figure) JSON() json.RawMessage {
	encoded, err := json.Marshal(f)
	if err != nil { // only an axis that is not finite can cause it
		return empty("These values are too extreme to draw.").JSON()
	}
	return encoded
}

func labelsOf(plan *plan.Plan) (labels []string) {
	for _, e := range plan.Entries {
		labels = append(labels, e.Label)
	}
	return labels
}

// furthest counts the iterations of the chain that has done most.
func (b *Board) furthest() (iterations int) {
	for _, s := range b.Samplers {
		for _, log := range s.Chains {
			iterations = max(iterations, log.State().Iteration)
		}
	}
	return iterations
}
