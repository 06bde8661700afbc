package store

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/record/draws"
)

// tidy frees the space of all that was deleted. Files go first, since the database may need their room to shrink.
func (s *Folder) tidy(ctx context.Context) error {
	err := s.removeDiscardedDraws(ctx)
	_ = s.betweenWrites(s.renewReserve) // it is tried again at the end
	return errors.Join(err, s.dropStaleUploads(), s.dropUnusedParts(ctx), s.shrink(ctx), s.betweenWrites(s.emptyLog), s.betweenWrites(s.renewReserve))
}

func (s *Folder) removeDiscardedDraws(ctx context.Context) error {
	var removed []string
	discarded, err := readAll[string](s, `SELECT run FROM discarded`)
	for _, id := range discarded {
		if ctx.Err() != nil {
			break
		}
		if failure := errors.Join(removeIfThere(s.drawsPath(id)), s.dropOldCheckpoints(id)); failure != nil {
			err = errors.Join(err, failure)
		} else {
			removed = append(removed, id)
		}
	}
	if removed == nil {
		return err
	}
	draws.SyncFolder(s.drawsFolder()) // or a power cut could bring back a file that nothing lists
	return errors.Join(err, s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		for _, id := range removed {
			if err := exec(tx, `DELETE FROM discarded WHERE run = ?`, id); err != nil {
				return err
			}
		}
		return nil
	}))
}

// tidier tidies in the background, because removing a large file can take seconds. It does so on request, and now and then.
type tidier struct {
	wake    chan struct{}
	stop    context.CancelFunc
	working sync.WaitGroup

	mu sync.Mutex
	// next is closed at the end of the next round to begin.
	next chan struct{}
}

func (t *tidier) start(tidy func(context.Context) error) {
	const usualRest, restAfterFailure = time.Minute, time.Second
	ctx, stop := context.WithCancel(context.Background())
	t.wake, t.next, t.stop = make(chan struct{}, 1), make(chan struct{}), stop
	t.working.Go(func() {
		rest, failing := usualRest, false
		for {
			select {
			case <-ctx.Done():
				return
			case <-t.wake:
			case <-time.After(rest):
			}
			t.mu.Lock()
			done := t.next
			t.next = make(chan struct{})
			t.mu.Unlock()

			err := tidy(ctx)
			switch {
			case err == nil:
				rest = usualRest
			case failing:
				rest = min(2*rest, usualRest)
			default:
				slog.Warn("the data folder was not tidied, and will be tried again", "error", Explain(err))
				rest = restAfterFailure
			}
			failing = err != nil
			close(done)
		}
	})
}

// request asks for a round, and returns a channel that is closed at its end.
func (t *tidier) request() <-chan struct{} {
	t.mu.Lock()
	defer t.mu.Unlock()
	select {
	case t.wake <- struct{}{}:
	default: // one is asked for already
	}
	return t.next
}

// await asks for a round and waits for it, but only so long.
func (t *tidier) await(patience time.Duration) {
	select {
	case <-t.request():
	case <-time.After(patience):
	}
}

func (t *tidier) close() {
	if t.stop != nil {
		t.stop()
		t.working.Wait()
	}
}
