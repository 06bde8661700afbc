package host

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/testkit/tempstore"
)

// slowRun takes some 100 MiB, and would take days.
const slowRun = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 4000000, "draws": 10, "pace": 20}`

func TestResumeKeepsToTheQuota(t *testing.T) {
	for reason, quota := range map[string]account.Quota{"of your runs at once": {Runs: 2}, "MiB of memory": {Memory: 256 * account.MiB}} {
		m, user := newManager(t, Config{}), student("a")
		user.Quota = quota
		begin := func() *Run { return launch(t, m, fixture.Draft(t, slowRun, nil), Options{User: user}) }
		paused := begin()
		testkit.Must(0, paused.Pause())(t)
		other, _ := begin(), begin()

		err := paused.Resume(user)
		if _, refused := errors.AsType[account.OverQuota](err); !refused || !strings.Contains(err.Error(), reason) || paused.Status().State != race.Paused {
			t.Errorf("it is %s, after %v", paused.Status().State, err)
		}
		testkit.Must(0, other.Resume(user))(t) // which is going already
		testkit.Must(0, other.Pause())(t)
		testkit.Must(0, paused.Resume(user))(t)
		testkit.Must(0, other.Resume(account.User{}))(t)
	}
}

func TestTheDiskQuotaCountsEachStoredPriorOnce(t *testing.T) {
	m, user := newManager(t, Config{Store: tempstore.Open(t)}), student("a")
	begin := func(lengthscale int) error {
		spec := fmt.Sprintf(`{"dataset": "pima", "model": {"lengthscale": %d}, "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 1}`, lengthscale)
		_, err := m.Start(t.Context(), fixture.Draft(t, spec, nil), Options{User: user})
		return err
	}
	user.Quota.Disk = 5*account.MiB + account.MiB/2 // a run is charged 2 MiB, and a prior takes 1.1
	testkit.Must(0, begin(1))(t)
	if err := begin(2); err == nil || !strings.Contains(err.Error(), "MiB of disk") {
		t.Errorf("a second prior: %v", err)
	}
	testkit.Must(0, begin(1))(t)
}

func TestARunWaitsForMemoryAndSaysSo(t *testing.T) {
	m := newManager(t, Config{Memory: 256 * account.MiB})
	first, _, third := start(t, m, slowRun), start(t, m, slowRun), start(t, m, slowRun)
	if status := third.Status(); status.State != race.Queued || !strings.Contains(status.Reason, "waits for memory") {
		t.Fatalf("the third is %+v", status)
	}
	testkit.Must(0, first.Pause())(t)
	testkit.Eventually(t, "it has the paused run's memory", func() bool { return done(third) > 0 })
	testkit.Must(0, first.Resume(account.User{}))(t)
	if state := first.Status().State; state != race.Queued {
		t.Errorf("the first is %s", state)
	}
	testkit.Must(0, first.Stop())(t)
	finish(t, first) // although the others keep their memory
}

func TestRequestsAreAnsweredBesideARunThatTakesAllTheMemory(t *testing.T) {
	m := newManager(t, Config{})
	r := start(t, m, slowRun)
	m.scheduler.mu.Lock()
	r.lease.bytes = race.DefaultMemory // as with the largest run, on the largest prior and table
	m.scheduler.mu.Unlock()
	for _, user := range []account.User{{}, student("a")} {
		testkit.Must(0, m.Do(t.Context(), user, 8*account.MiB, func(*Job) error { return nil }))(t)
	}
}

func TestRunsThatPagesHoldOpenCannotFillTheMemory(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 300000, "draws": 10, "seed": %d}`
	kept := tempstore.Open(t)
	var ids []string
	writer := NewManager(Config{Store: kept})
	for seed := range 5 {
		r := start(t, writer, fmt.Sprintf(spec, seed))
		finish(t, r)
		ids = append(ids, r.ID)
	}
	writer.Close()

	m := newManager(t, Config{Store: kept, Memory: 28 * account.MiB}) // each holds 7 MiB of traces
	var open []*Run
	var err error
	for len(open) < len(ids) && err == nil {
		var r *Run
		if r, err = m.Find(ids[len(open)]); err == nil {
			open = append(open, r)
		}
	}
	if !errors.Is(err, ErrNoRoom) || len(open) != 3 {
		t.Fatalf("%d were opened, and then came %v", len(open), err)
	}
	clear(open)
	testkit.Must(m.Find(ids[4]))(t)
}

// nowhere has no workers, so that no run gets further.
type nowhere struct{ Remote }

func (nowhere) Watch(func(int)) {}

func TestARunThatGetsNoFurtherInFiveStartsComesBackPausedWithTheReason(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}], "burn_in": 100000, "pace": 200}`
	kept := tempstore.Open(t)
	first := NewManager(Config{Store: kept, Remote: nowhere{}})
	id := start(t, first, spec).ID
	first.Close()
	restart := func(remote Remote, meanwhile func(*Run)) {
		m := NewManager(Config{Store: kept, Remote: remote})
		defer m.Close()
		meanwhile(testkit.Must(m.Find(id))(t))
	}
	stall := func(times int) {
		for range times {
			restart(nowhere{}, func(r *Run) {
				if status := r.Status(); status.State != race.Queued || status.Reason != "" {
					t.Fatalf("it is %+v", status)
				}
			})
		}
	}
	getFurther := func(r *Run) {
		before := done(r)
		testkit.Eventually(t, "it gets further", func() bool { return done(r) > before })
	}

	stall(4)
	restart(nil, getFurther)
	stall(5)
	for range 2 {
		restart(nil, func(r *Run) {
			if status := r.Status(); status.State != race.Paused || !strings.Contains(status.Reason, "no further in 5 starts") {
				t.Fatalf("it is %+v", status)
			}
		})
	}
	restart(nowhere{}, func(r *Run) { testkit.Must(0, r.Resume(account.User{}))(t) })
	stall(1)
	restart(nil, getFurther)
}

func TestAProgramThatIsOftenEndedBlamesNoRunForIt(t *testing.T) {
	config := Config{Store: tempstore.Open(t), Remote: nowhere{}, OftenEnded: true}
	first := NewManager(config)
	id := start(t, first, `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}]}`).ID
	first.Close()
	for range mostStarts + 2 {
		m := NewManager(config)
		status := testkit.Must(m.Find(id))(t).Status()
		m.Close()
		if status.State != race.Queued {
			t.Fatalf("it is %+v", status)
		}
	}
}

func TestAStoredRunThatIsTooLargeComesBackPausedAndCanBeDeleted(t *testing.T) {
	kept := tempstore.Open(t)
	roomy := NewManager(Config{Store: kept})
	id := start(t, roomy, slowRun).ID
	roomy.Close()

	m := newManager(t, Config{Store: kept, Memory: 64 * account.MiB})
	r := testkit.Must(m.Find(id))(t)
	for _, err := range []error{r.Resume(account.User{}), r.Step(), r.Stop()} {
		if status := r.Status(); !errors.Is(err, ErrTooLarge) || status.State != race.Paused || !strings.Contains(status.Reason, "whoever runs the server") {
			t.Errorf("it is %+v, after %v", status, err)
		}
	}
	testkit.Must(0, m.Delete(id))(t)
	<-r.Finished()
}
