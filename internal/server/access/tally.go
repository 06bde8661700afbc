package access

import (
	"sync"

	"gradlab/internal/account"
)

// Tally counts what each account has open.
type Tally struct {
	mu   sync.Mutex
	open map[string]int
}

// Take counts one more until release is called, unless that passes the limit. The reason is a format for the limit.
func (t *Tally) Take(holder string, limit int, reason string) (release func(), err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if err := account.Check(t.open[holder]+1, limit, reason, limit); err != nil {
		return nil, err
	}
	if t.open == nil {
		t.open = map[string]int{}
	}
	t.open[holder]++
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.open[holder]--
		if t.open[holder] == 0 {
			delete(t.open, holder)
		}
	}, nil
}
