package host

import (
	"sync"
	"weak"

	"gradlab/internal/cache"
)

// registry knows the runs that are in memory.
type registry struct {
	// idle keeps the latest runs at rest, so that they are not read again at each request.
	idle *cache.Cache[*Run]
	// loading keeps a run from being read twice, or while it is deleted.
	loading   locks
	unpacking chan struct{}

	mu sync.Mutex
	// known gives a run one value for as long as anybody holds it. Its pointers are weak, so it keeps none in memory.
	known map[string]weak.Pointer[Run]
}

func newRegistry(idleMemory int) *registry {
	return &registry{idle: cache.New[*Run](idleMemory), unpacking: make(chan struct{}, 2), known: map[string]weak.Pointer[Run]{}}
}

func (g *registry) add(r *Run) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.known[r.ID] = weak.Make(r)
}

func (g *registry) remove(id string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	delete(g.known, id)
}

// find returns nil for a run that is not in memory.
func (g *registry) find(id string) *Run {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.known[id].Value()
}

// inMemory also forgets the runs that have left it.
func (g *registry) inMemory() (list []*Run) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for id, pointer := range g.known {
		if r := pointer.Value(); r != nil {
			list = append(list, r)
		} else {
			delete(g.known, id)
		}
	}
	return list
}
