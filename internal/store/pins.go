package store

import "sync"

// pins knows which parts are being added or dropped. Its own lock is never held across I/O.
type pins struct {
	mu    sync.Mutex
	byKey map[string]*pin
}

type pin struct {
	holders int
	// turn is full while somebody checks, writes or removes the part's file.
	turn chan struct{}
}

// hold keeps a part from being dropped.
func (p *pins) hold(key string) *pin {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.byKey[key] == nil {
		p.byKey[key] = &pin{turn: make(chan struct{}, 1)}
	}
	p.byKey[key].holders++
	return p.byKey[key]
}

func (p *pins) release(key string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.byKey[key].holders--
	if p.byKey[key].holders == 0 {
		delete(p.byKey, key)
	}
}

// ifUnheld calls drop unless the part is held. Whoever comes to hold it meanwhile waits for their turn.
func (p *pins) ifUnheld(key string, drop func() error) error {
	own := &pin{holders: 1, turn: make(chan struct{}, 1)}
	own.turn <- struct{}{}
	p.mu.Lock()
	held := p.byKey[key] != nil
	if !held {
		p.byKey[key] = own
	}
	p.mu.Unlock()
	if held {
		return nil
	}
	defer func() {
		p.release(key)
		<-own.turn
	}()
	return drop()
}
