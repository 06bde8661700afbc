package cluster

import (
	"context"
	"maps"
	"sync"
	"time"
)

// presence knows when other peers were last heard.
type presence struct {
	mu    sync.Mutex
	peers map[string]lastBeat
}

type lastBeat struct {
	cores int
	at    time.Time
}

func (p *presence) note(h heartbeat) {
	p.mu.Lock()
	defer p.mu.Unlock()
	at := time.Now()
	if h.Leaving {
		at = at.Add(-silence)
	}
	p.record(h.Peer, lastBeat{h.Cores, at})
}

// record forgets peers whose tickets have all expired.
func (p *presence) record(peer string, last lastBeat) {
	if p.peers == nil {
		p.peers = map[string]lastBeat{}
	}
	if _, known := p.peers[peer]; !known {
		maps.DeleteFunc(p.peers, func(_ string, b lastBeat) bool { return time.Since(b.at) > 2*ticketLife })
	}
	p.peers[peer] = last
}

// quietFor counts a stranger's quiet from now, since its first beat may be on the way.
func (p *presence) quietFor(peer string) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, known := p.peers[peer]; !known {
		p.record(peer, lastBeat{at: time.Now()})
	}
	return time.Since(p.peers[peer].at)
}

// whileHeard returns a context that ends once a peer has been quiet for so long.
func (p *presence) whileHeard(ctx context.Context, peer string, quiet time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go every(ctx, func() {
		if p.quietFor(peer) >= quiet {
			cancel()
		}
	})
	return ctx, cancel
}

// atWork counts the workers that are not silent, and their cores.
func (p *presence) atWork() (workers, cores int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, b := range p.peers {
		if b.cores > 0 && time.Since(b.at) < silence {
			workers++
			cores += b.cores
		}
	}
	return workers, cores
}
