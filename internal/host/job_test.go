package host

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/testkit/tempstore"
	"gradlab/internal/turn"
)

const gib = 1 << 30

const quickSpec = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`

// held is a job that computes until it is cancelled.
type held struct {
	began  atomic.Bool
	cancel func()
	ended  chan error
}

func hold(t *testing.T, m *Manager, user account.User, bytes int) *held {
	ctx, cancel := context.WithCancel(t.Context())
	h := &held{cancel: cancel, ended: make(chan error, 1)}
	go func() {
		h.ended <- m.Do(ctx, user, bytes, func(job *Job) error {
			for h.began.Store(true); ; time.Sleep(time.Millisecond) {
				job.Yield()
			}
		})
	}()
	return h
}

func (h *held) end(t *testing.T) {
	t.Helper()
	h.cancel()
	if err := <-h.ended; !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled job ended with %v", err)
	}
}

func waitingJobs(m *Manager) (count int) {
	m.scheduler.mu.Lock()
	defer m.scheduler.mu.Unlock()
	for _, j := range m.scheduler.jobs {
		if j.waits() {
			count++
		}
	}
	return count
}

func TestEndlessJobsLeaveTheOneCoreToRunsAndEndWhenCancelled(t *testing.T) {
	m := newManager(t, Config{Workers: 1})
	jobs := []*held{hold(t, m, student("a"), 0), hold(t, m, student("a"), 0), hold(t, m, student("b"), 0)}
	for _, h := range jobs {
		testkit.Eventually(t, "the job begins", h.began.Load)
	}
	for _, user := range []account.User{{}, student("a"), student("c")} {
		finish(t, launch(t, m, fixture.Draft(t, quickSpec, nil), Options{User: user}))
	}
	for _, h := range jobs {
		h.end(t)
	}
	m.scheduler.mu.Lock()
	defer m.scheduler.mu.Unlock()
	if s := m.scheduler; s.inUse[core] > 0 || len(s.claimants) > 0 || s.use(nil).working > 0 {
		t.Errorf("%d cores are in use, with %d claimants and %+v", s.inUse[core], len(s.claimants), s.use(nil))
	}
}

func TestAStudentsJobGetsOnWhileTheTeacherHasEveryCore(t *testing.T) {
	m := newManager(t, Config{Workers: 1})
	start(t, m, `{"dataset": "heart", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "burn_in": 9000000}`)
	testkit.Must(0, m.Do(t.Context(), student("a"), 0, func(job *Job) error {
		for range 3 {
			time.Sleep(slice)
			job.Yield()
		}
		return nil
	}))(t)
}

func TestLargeJobsWaitForMemoryAndKeepNeitherSmallWorkNorTheTeacherWaiting(t *testing.T) {
	m := newManager(t, Config{})
	first := hold(t, m, student("a"), gib)
	testkit.Eventually(t, "the first begins", first.began.Load)
	second, third := hold(t, m, student("b"), gib), hold(t, m, student("c"), gib)
	testkit.Eventually(t, "the others wait", func() bool { return waitingJobs(m) == 2 })

	finish(t, launch(t, m, fixture.Draft(t, quickSpec, nil), Options{User: student("d")}))
	testkit.Must(0, m.Do(t.Context(), account.User{}, gib, func(*Job) error { return nil }))(t)
	third.end(t)
	if second.began.Load() || third.began.Load() {
		t.Error("two large jobs ran at once")
	}
	first.end(t)
	testkit.Eventually(t, "the second begins", second.began.Load)
	second.end(t)

	err := m.Do(t.Context(), student("a"), 2*gib, func(*Job) error { return errors.New("it ran") })
	if _, refused := errors.AsType[account.OverQuota](err); !refused || !strings.Contains(err.Error(), "the limit is 1.5 GiB") {
		t.Errorf("got %v", err)
	}
}

func TestAJobThatOutgrowsTheRoomBeginsAgainOnceThereIsSome(t *testing.T) {
	m := newManager(t, Config{})
	other := hold(t, m, student("a"), gib)
	testkit.Eventually(t, "the other begins", other.began.Load)
	var calls atomic.Int64
	ended := make(chan error)
	go func() {
		ended <- m.Do(t.Context(), student("b"), 0, func(job *Job) error {
			calls.Add(1)
			job.Budget().Take(gib / 8)
			job.Budget().Take(gib / 2)
			return nil
		})
	}()
	testkit.Eventually(t, "it waits", func() bool { return calls.Load() == 1 && waitingJobs(m) == 1 })
	other.end(t)
	if err := <-ended; err != nil || calls.Load() != 2 {
		t.Errorf("it ended with %v after %d calls", err, calls.Load())
	}
}

func TestAStalledDownloadHoldsNoCore(t *testing.T) {
	m := newManager(t, Config{Workers: 1})
	unread, pipe := io.Pipe()
	ended := make(chan error)
	go func() {
		ended <- m.Do(t.Context(), student("a"), 0, func(job *Job) error {
			time.Sleep(slice)
			job.Yield() // from here on it has the core
			return job.Write(pipe, func(w io.Writer) error { return binary.Write(w, binary.NativeEndian, make([]byte, 1<<20)) })
		})
	}()
	testkit.Must(unread.Read(make([]byte, 1)))(t)
	finish(t, launch(t, m, fixture.Draft(t, quickSpec, nil), Options{User: student("b")}))
	if err := cmp.Or(unread.Close(), <-ended); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestACancelledSetUpLeavesNothingAndAnotherWhoWantsThePriorTakesOver(t *testing.T) {
	var calls atomic.Int64
	kept := tempstore.Open(t)
	m := newManager(t, Config{Store: kept, Workers: 1, Decompose: func(r model.Request) (*model.Prior, error) {
		for endless := calls.Add(1) == 1; endless; time.Sleep(time.Millisecond) {
			r.Yield()
		}
		return model.Decompose(r)
	}})
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	begin := func(ctx context.Context, name string, draft *plan.Draft) {
		_, err := m.Start(ctx, draft, Options{User: student(name)})
		ended <- err
	}
	go begin(ctx, "leaves", fixture.Draft(t, quickSpec, nil))
	testkit.Eventually(t, "the first decomposes", func() bool { return calls.Load() == 1 })
	go begin(t.Context(), "stays", fixture.Draft(t, quickSpec, nil))
	cancel()
	outcomes := []error{<-ended, <-ended}
	rows := testkit.Must(kept.Runs(store.Search{Limit: 10}))(t)
	if !slices.Contains(outcomes, nil) || !errors.Is(errors.Join(outcomes...), context.Canceled) || len(rows) != 1 || rows[0].Owner != "stays" {
		t.Errorf("they ended with %v, and left %d runs", outcomes, len(rows))
	}
}

// stalling stays in a step, after it has moved the chain, for as long as it is told to.
type stalling struct {
	sampler.Transition
	yield           turn.Yield
	stalls, stalled *atomic.Bool
}

func (s stalling) Step(w *sampler.Walker) {
	s.Transition.Step(w)
	for ; s.stalls.Load(); time.Sleep(time.Millisecond) {
		s.stalled.Store(true)
		s.yield.Now()
	}
}

func TestPauseStopAndDeleteDoNotWaitForAnIterationThatNeverEnds(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "agrad-z-joint"}], "burn_in": 20, "draws": 30}`
	m := newManager(t, Config{Workers: 1, Store: tempstore.Open(t)})
	var stalls atomic.Bool
	startStalled := func() *Run {
		var stalled atomic.Bool
		stalls.Store(true)
		draft := fixture.Draft(t, spec, nil)
		plain := draft.Samplers[0].New
		draft.Samplers[0].New = func(ev *model.Evaluator, o sampler.Options) sampler.Transition {
			return stalling{plain(ev, o), ev.Yield, &stalls, &stalled}
		}
		r := launch(t, m, draft, Options{User: student("slow")})
		testkit.Eventually(t, "it stalls", stalled.Load)
		return r
	}

	paused := startStalled()
	want := drawsOf(t, launch(t, m, fixture.Draft(t, spec, nil), Options{User: student("other")}))
	testkit.Must(0, paused.Pause())(t)
	testkit.Eventually(t, "the paused run computes no more", func() bool { return paused.control.Status().AtRest() })
	stalls.Store(false)
	testkit.Must(0, paused.Resume(account.User{}))(t)
	if !bytes.Equal(drawsOf(t, paused), want) {
		t.Error("an abandoned iteration changed the draws")
	}

	stopped := startStalled()
	testkit.Must(0, stopped.Stop())(t)
	finish(t, stopped)
	deleted := startStalled()
	testkit.Must(0, m.Delete(deleted.ID))(t)
	<-deleted.Finished()
}
