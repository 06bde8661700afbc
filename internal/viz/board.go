package viz

import (
	"cmp"
	"encoding/json"
	"slices"
	"sync"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/clock"
	"gradlab/internal/plan"
)

// Board builds the figures of one run, and shares them among all who watch it.
type Board struct {
	*analysis.Analysis
	Styles map[string]Style
	// Ghost, if set, is drawn behind StagePlots. It is set before anything is built.
	Ghost *Ghost
	// references finds the truth about each posterior, when a plot first asks for it.
	references map[string]func() *analysis.Reference
	// surface is costly and never changes.
	surface func() surface

	mu    sync.Mutex
	cache map[string]*built
	costs map[string]time.Duration
}

type built struct {
	mu      sync.Mutex
	json    json.RawMessage
	version int64
	began   time.Time
	cost    time.Duration
}

// NewBoard returns a board with nothing built yet. reference may be nil if no plot will need the truth.
func NewBoard(run *analysis.Analysis, reference func(posterior string) *analysis.Reference) *Board {
	b := &Board{Analysis: run, Styles: Styles(run.Spec), cache: map[string]*built{}, costs: map[string]time.Duration{}}
	b.surface = sync.OnceValue(b.newSurface)
	b.references = map[string]func() *analysis.Reference{}
	for _, posterior := range run.Posteriors() {
		b.references[posterior] = sync.OnceValue(func() *analysis.Reference { return reference(posterior) })
	}
	return b
}

// Reference returns the one for a posterior of the run.
func (b *Board) Reference(posterior string) *analysis.Reference { return b.references[posterior]() }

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

// Cheapest returns the name of the plot that took least time when it was last built.
func (b *Board) Cheapest(plots []Plot) string {
	if len(plots) == 0 {
		return ""
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.MinFunc(plots, func(p, q Plot) int { return cmp.Compare(b.costs[p.Name], b.costs[q.Name]) }).Name
}

// Live returns a plot's figure as JSON. While chains are moving, a figure is rebuilt rarely enough to take about 1% of a core.
// In a crowd it waits longer, unless it is the page's pulse: the one plot that keeps moving.
func (b *Board) Live(p Plot, v View, moving, pulse bool) json.RawMessage {
	const maxCached, times, longestRest = 64, 100, 1500 * time.Millisecond
	key := p.Name + "?" + v.Encode()
	b.mu.Lock()
	if b.cache[key] == nil {
		if len(b.cache) >= maxCached {
			clear(b.cache)
		}
		b.cache[key] = &built{}
	}
	entry := b.cache[key]
	b.mu.Unlock()

	entry.mu.Lock()
	defer entry.mu.Unlock()
	rest := min(times*entry.cost, longestRest)
	if !pulse {
		rest = b.InCrowd(rest)
	}
	if began, version := time.Now(), b.VersionFor(p); entry.json == nil || (version != entry.version && (!moving || began.Sub(entry.began) > rest)) {
		entry.cost = clock.Timed(func() { entry.json = p.Build(b, v).JSON() })
		entry.version, entry.began = version, began
		b.mu.Lock()
		defer b.mu.Unlock()
		b.costs[p.Name] = entry.cost
	}
	return entry.json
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
