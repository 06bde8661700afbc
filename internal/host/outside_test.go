package host

import (
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/linalg"
	"gradlab/internal/outside"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const (
	mine        = `{"name": "outside", "label": "mine", "chains": 2, "burn_in": 10, "draws": 90}`
	mineAlone   = `{"dataset": "motorcycle", "samplers": [` + mine + `]}`
	mineAndOurs = `{"dataset": "motorcycle", "burn_in": 20, "draws": 50, "samplers": [` + mine + `, {"name": "mgrad"}]}`
)

func post(t *testing.T, r *Run, chain, from, to int) {
	t.Helper()
	testkit.Must(r.Receive("mine", fixture.ExactBatch(r.Record.Plan, chain, from, to)))(t)
}

func awaitWaiting(t *testing.T, r *Run) {
	t.Helper()
	testkit.Eventually(t, "it waits for draws", func() bool { return r.Status().Awaits })
}

// managerOn can be closed before the test ends.
func managerOn(t *testing.T, dir string, config Config) (m *Manager, shutDown func()) {
	config.Store = testkit.Must(store.Open(dir))(t)
	m = NewManager(config)
	shutDown = sync.OnceFunc(func() {
		m.Close()
		testkit.Must(0, config.Store.Close())(t)
	})
	t.Cleanup(shutDown)
	return m, shutDown
}

func TestARunThatWaitsForDrawsTakesNoSlotAndNoRoomToCompute(t *testing.T) {
	m := newManager(t, Config{Slots: 1, Workers: 1})
	waiting := []*Run{start(t, m, mineAndOurs), start(t, m, mineAlone)}
	for _, r := range waiting {
		awaitWaiting(t, r)
	}
	finish(t, start(t, m, `{"dataset": "motorcycle", "burn_in": 5, "draws": 5, "samplers": [{"name": "pcn"}]}`))
	if status, load := waiting[0].Status(), m.Load(); status.State != race.Running || status.Place != 0 || load.Running+load.Waiting != 0 {
		t.Errorf("its status is %+v, and the load is %+v", status, load)
	}
	if !waiting[0].Analysis.Samplers[1].Final().Over() {
		t.Error("ours was not analysed meanwhile")
	}
	testkit.Eventually(t, "its lease is at rest", func() bool {
		m.scheduler.mu.Lock()
		defer m.scheduler.mu.Unlock()
		return m.scheduler.use(nil).working == 0
	})
	for _, r := range waiting {
		post(t, r, 0, 0, 100)
		post(t, r, 1, 0, 100)
		if got := finish(t, r).Samplers[0].Draws; got != 90 {
			t.Errorf("it has %d draws", got)
		}
	}
}

func TestSilenceEndsAnEntryAndALaterBatchTakesItOn(t *testing.T) {
	var passed atomic.Int64
	m := newManager(t, Config{Checkpoints: time.Hour, Now: func() time.Time { return time.Unix(0, passed.Load()) }})
	r := start(t, m, mineAlone)
	awaitedAfter := func(wait time.Duration) bool {
		r.endSilentEntries()
		passed.Add(int64(wait))
		r.endSilentEntries()
		return r.Analysis.Awaited() != nil
	}
	for _, span := range [][2]int{{0, 40}, {40, 60}, {60, 60}} { // the last only shows that it lives
		if post(t, r, 0, span[0], span[1]); !awaitedAfter(Silence - time.Second) {
			t.Fatal("it ended early")
		}
	}
	testkit.Must(0, r.Pause())(t)
	if !awaitedAfter(10 * Silence) {
		t.Fatal("it ended while the run was paused")
	}
	testkit.Must(0, r.Resume(account.User{}))(t)
	if awaitedAfter(Silence) {
		t.Fatal("it is still awaited")
	}
	testkit.ExpectText(t, "the notes", strings.Join(finish(t, r).Samplers[0].Notes, "\n"), "fell silent", "the first 50 of chain 1")

	post(t, r, 0, 60, 100)
	if status := r.Status(); status.State != race.Running || status.Finished || !awaitedAfter(Silence-time.Second) {
		t.Errorf("after a later batch its status is %+v", status)
	}
	post(t, r, 1, 0, 100)
	if got := finish(t, r).Samplers[0]; got.Draws != 90 || len(r.Analysis.Find("mine").Chains) != 2 || strings.Contains(strings.Join(got.Notes, ""), "silent") {
		t.Errorf("it ends with %d draws, and the notes %q", got.Draws, got.Notes)
	}
}

func TestWhatWasTakenSurvivesARestartAndACrashSaysWhereToGoOn(t *testing.T) {
	dir, crashed, config := t.TempDir(), t.TempDir(), Config{Checkpoints: time.Hour}
	m, shutDown := managerOn(t, dir, config)
	r := start(t, m, mineAlone)
	post(t, r, 0, 0, 30)
	testkit.Must(0, r.save())(t)
	post(t, r, 0, 30, 70)
	testkit.Must(0, os.CopyFS(crashed, os.DirFS(dir)))(t)
	shutDown()
	if _, err := r.Receive("mine", fixture.ExactBatch(r.Record.Plan, 0, 70, 80)); err == nil {
		t.Error("a batch was taken after the last save")
	}

	var results [][]byte
	for folder, has := range map[string]int{dir: 70, crashed: 30} {
		m, shutDown = managerOn(t, folder, config)
		again := testkit.Must(m.Find(r.ID))(t)
		_, err := again.Receive("mine", fixture.ExactBatch(r.Record.Plan, 0, 80, 100))
		if gap, ok := errors.AsType[*outside.Refusal](err); !ok || gap.Iterations != has {
			t.Fatalf("with %d iterations saved, the refusal is %v", has, err)
		}
		_, err = again.Receive("mine", fixture.PriorBatch(r.Record.Plan, 0, 0, 100))
		testkit.ExpectError(t, "other draws", err, "draw 1 of chain 1 differs")
		post(t, again, 0, has-5, 100)
		testkit.Must(0, again.EndEntry("mine", "it died"))(t)
		ended := testkit.Must(json.Marshal(finish(t, again).Samplers))(t)
		shutDown()

		m, _ = managerOn(t, folder, config)
		used := testkit.Must(m.Used(testkit.Must(m.store.Run(r.ID))(t)))(t)
		again = testkit.Must(m.Find(r.ID))(t)
		if !again.Status().Finished || *used.Spec.Samplers[0].Draws != 90 {
			t.Errorf("it opens as %+v, and is listed with %d draws", again.Status(), *used.Spec.Samplers[0].Draws)
		}
		results = append(results, ended, testkit.Must(json.Marshal(finish(t, again).Samplers))(t))
		post(t, again, 1, 0, 100)
		if finish(t, again); len(again.Analysis.Find("mine").Chains) != 2 {
			t.Error("a run that was read from the store was not taken on")
		}
	}
	if distinct := slices.CompactFunc(results, slices.Equal); len(distinct) != 1 {
		t.Errorf("the results differ:\n%.1500s\n%.1500s", distinct[0], distinct[1])
	}
}

func TestAnEntryWithNoDrawsOpensAsItEnded(t *testing.T) {
	dir := t.TempDir()
	m, shutDown := managerOn(t, dir, Config{})
	r := start(t, m, mineAlone)
	testkit.Must(0, r.EndEntry("mine", ""))(t)
	finish(t, r)
	shutDown()
	m, _ = managerOn(t, dir, Config{})
	again := testkit.Must(m.Find(r.ID))(t)
	if !again.Status().Finished {
		t.Error("it is analysed again")
	}
	testkit.ExpectText(t, "its error", finish(t, again).Samplers[0].Error, "no draws came")
}

func TestControlsAreForOursAndAnOutsideEntryGoesItsOwnWay(t *testing.T) {
	m, _ := managerOn(t, t.TempDir(), Config{})
	r := launch(t, m, fixture.Draft(t, mineAndOurs, nil), Options{Paused: true})
	testkit.Must(0, r.Step())(t)
	post(t, r, 0, 0, 40)
	if ours := r.Analysis.Samplers[1].Done(); ours != 2 || r.Status().State != race.Paused {
		t.Errorf("after two steps and a batch ours has %d iterations, and the run is %s", ours, r.Status().State)
	}
	testkit.Must(0, r.Resume(account.User{}))(t)
	awaitWaiting(t, r)
	testkit.Must(0, r.SetPace(0.01))(t)
	post(t, r, 0, 40, 60)
	testkit.Must(0, r.SetPace(0))(t)

	testkit.Must(0, r.Stop())(t)
	_, err := r.Receive("mine", fixture.ExactBatch(r.Record.Plan, 0, 60, 70))
	testkit.ExpectError(t, "a batch after Stop", err, "was stopped")
	testkit.Must(0, r.EndEntry("mine", err.Error()))(t)
	testkit.ExpectText(t, "the notes", strings.Join(finish(t, r).Samplers[0].Notes, "\n"), "before the run was stopped")
	for range 2 {
		testkit.Must(0, r.Extend(t.Context(), account.User{}, 120))(t)
	}
	if got := finish(t, r).Samplers; got[0].Draws != 50 || got[0].Provisional || got[1].Draws != 120 {
		t.Errorf("once extended, the entries have %d and %d draws", got[0].Draws, got[1].Draws)
	}

	alone := start(t, m, mineAlone)
	testkit.Must(0, alone.Stop())(t)
	testkit.ExpectError(t, "an extension", alone.Extend(t.Context(), account.User{}, 500), "outside entries alone")
	deleted := start(t, m, mineAlone)
	testkit.Must(0, m.Delete(deleted.ID))(t)
	if _, err := deleted.Receive("mine", fixture.ExactBatch(r.Record.Plan, 0, 0, 5)); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("a deleted run answers %v", err)
	}
}

func TestAStudentsOutsideEntryIsHeldToTheQuotas(t *testing.T) {
	m, _ := managerOn(t, t.TempDir(), Config{Memory: 64 * account.MiB})
	user := student("a")
	user.Quota = account.Quota{Runs: 1, Memory: 256 * account.MiB, Disk: 16 * account.MiB}
	options := Options{User: user}
	long := strings.Replace(mineAlone, `"draws": 90`, `"draws": 9000`, 1)
	_, err := m.Start(t.Context(), fixture.Draft(t, long, nil), options)
	testkit.ExpectError(t, "room for many draws", err, "MiB of disk")

	first := launch(t, m, fixture.Draft(t, mineAlone, nil), options)
	post(t, first, 0, 0, 50)
	_, err = m.Start(t.Context(), fixture.Draft(t, mineAlone, nil), options)
	testkit.ExpectError(t, "a second run", err, "the quota is 1")
	testkit.Must(0, first.EndEntry("mine", ""))(t)
	finish(t, first)
	launch(t, m, fixture.Draft(t, mineAlone, nil), options)
	post(t, first, 0, 0, 50)
	_, err = first.Receive("mine", fixture.ExactBatch(first.Record.Plan, 0, 50, 60))
	testkit.ExpectError(t, "taking the first on again", err, "the quota is 1")
}

func TestABatchIsSizedAndItsTimeIsChargedToTheRunsOwner(t *testing.T) {
	m, user := newManager(t, Config{Memory: 64 * account.MiB}), student("a")
	user.Quota = account.StudentQuota
	r := launch(t, m, fixture.Draft(t, strings.Replace(mineAlone, `"draws": 90`, `"draws": 30000`, 1), nil), Options{User: user})
	served := func() time.Duration {
		m.scheduler.mu.Lock()
		defer m.scheduler.mu.Unlock()
		return r.share.served
	}
	_, err := r.Receive("mine", outside.Batch{Whitened: true, Draws: linalg.NewDense(30000, r.Record.Model.Rank())})
	testkit.ExpectError(t, "a batch whose x is large", err, "send fewer draws")
	before := served()
	if post(t, r, 0, 0, 500); served() <= before {
		t.Error("the batch was free")
	}
}

func TestAnEntryThatIsEndedAndTakenOnAtAnyMomentEndsWithAllItsDraws(t *testing.T) {
	m, _ := managerOn(t, t.TempDir(), Config{Checkpoints: time.Millisecond})
	r := start(t, m, mineAndOurs)
	var users sync.WaitGroup
	repeat := func(times int, act func(k int) error) {
		users.Go(func() {
			for k := range times {
				if err := act(k); err != nil {
					t.Error(err)
				}
				r.Analysis.Standings()
			}
		})
	}
	for chain := range 2 {
		repeat(25, func(k int) error {
			_, err := r.Receive("mine", fixture.ExactBatch(r.Record.Plan, chain, 4*k, 4*k+4))
			return errors.Join(err, r.EndEntry("mine", ""))
		})
	}
	repeat(5, func(int) error { return errors.Join(r.Pause(), r.Resume(account.User{})) })
	users.Wait()
	testkit.Eventually(t, "it has finished", func() bool { return r.Status().Finished })
	if got := finish(t, r).Samplers[0]; got.Draws != 90 || got.Provisional || r.Analysis.Samplers[0].Final().Draws() != 90 {
		t.Errorf("it ends with %d draws", got.Draws)
	}
}

func TestSecondsTooFewToHaveBeenMeasuredAreUnknown(t *testing.T) {
	r := start(t, newManager(t, Config{}), mineAlone)
	b := fixture.ExactBatch(r.Record.Plan, 0, 0, 50)
	b.Seconds = 1e-305
	testkit.Must(r.Receive("mine", b))(t)
	testkit.Must(0, r.EndEntry("mine", ""))(t)
	if seconds := finish(t, r).Samplers[0].Seconds; seconds.Defined() {
		t.Errorf("it is charged %g seconds", seconds)
	}
}
