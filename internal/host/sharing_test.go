package host

import (
	"encoding/json"
	"fmt"
	"runtime"
	"testing"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/testkit/tempstore"
)

func student(name string) account.User { return account.User{ID: name, Account: name} }

// Turns are taken here with made-up costs, so that no clock decides the outcome.
func TestCoresGoToTheTeacherAndThenEquallyToAccounts(t *testing.T) {
	s := &scheduler{shares: map[string]*share{}}
	add := func(user account.User, isRun bool) *claimant {
		c := &claimant{user: user, isRun: isRun}
		s.join(c)
		return c
	}
	heavy := add(student("heavy"), true)
	for range 10 {
		add(student("greedy"), true)
	}
	spent := map[string]time.Duration{}
	take := func(total time.Duration) {
		for clear(spent); total > 0; {
			c, cost := s.next(func(*claimant) bool { return true }), time.Millisecond
			if c == heavy {
				cost *= 50
			}
			c.charge(cost)
			spent[c.user.Account], total = spent[c.user.Account]+cost, total-cost
		}
	}
	take(10 * time.Second)
	add(student("late"), true)
	for range 6 {
		add(student("predicts"), false)
	}
	take(4 * time.Second)
	for _, name := range []string{"greedy", "heavy", "late", "predicts"} {
		if !testkit.Near(spent[name].Seconds(), 1.0, 0.06) {
			t.Errorf("%s had %v of 4 s", name, spent[name])
		}
	}
	add(account.User{}, true)
	take(8 * time.Second)
	if teacher := spent[""]; teacher != 7*time.Second || spent["predicts"] != time.Second {
		t.Errorf("the teacher had %v of 8 s, and a student's jobs %v", teacher, spent["predicts"])
	}
}

func TestOneCox64RunDoesNotStarveThirtySmallOnes(t *testing.T) {
	testkit.Long(t)
	m := newManager(t, Config{Workers: 1, Slots: 4})
	large := launch(t, m, fixture.Draft(t, `{"dataset": "cox-64", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "chains": 4, "burn_in": 500000}`, nil), Options{User: student("large")})
	var small []*Run
	for i := range 30 {
		draft := fixture.Draft(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 200, "draws": 200}`, nil)
		small = append(small, launch(t, m, draft, Options{User: student(fmt.Sprint(i))}))
	}
	for _, r := range small {
		finish(t, r)
	}
	if state := large.Status().State; state != race.Running || done(large) == 0 {
		t.Errorf("the large run is %s, after %d iterations", state, done(large))
	}
}

func TestARunAtRestLeavesMemoryAndComesBackTheSame(t *testing.T) {
	m := newManager(t, Config{Store: tempstore.Open(t)})
	results := map[string]string{}
	resultOf := func(r *Run) string { return string(testkit.Must(json.Marshal(finish(t, r)))(t)) }
	for seed := range 150 {
		r := start(t, m, fmt.Sprintf(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "burn_in": 10, "draws": 20, "seed": %d}`, seed))
		results[r.ID] = resultOf(r)
	}
	testkit.Eventually(t, "only those in the cache are in memory", func() bool {
		runtime.GC()
		held := m.registry.inMemory()
		return len(held) < len(results) && len(held)*held[0].Bytes() <= defaultCacheMemory/4
	})
	for id, want := range results {
		if resultOf(testkit.Must(m.Find(id))(t)) != want {
			t.Fatal("a result changed")
		}
	}
}

func TestWithOneReaderAnalysesGoOneAfterAnotherButHoldUpNothingElse(t *testing.T) {
	s := newScheduler(Config{Workers: 1, OneReader: true})
	first, second, third := &claimant{isRun: true}, &claimant{isRun: true}, &claimant{isRun: true}
	names, left := map[*Turn]string{}, map[*Turn]int{}
	for _, c := range []*claimant{first, second, third} {
		s.join(c)
	}
	for i, c := range []*claimant{first, first, second, third} {
		turn := s.newTurn(t.Context(), c)
		turn.rereads, names[turn], left[turn] = c != third, "abc-"[i:i+1], 3
		c.waiting[core] = append(c.waiting[core], turn)
	}
	order := ""
	for range 12 {
		s.assign()
		for turn, name := range names {
			if !turn.holds {
				continue
			}
			order, turn.uncharged = order+name, time.Millisecond
			turn.letGo()
			if left[turn]--; left[turn] > 0 {
				turn.claimant.waiting[core] = append(turn.claimant.waiting[core], turn)
			}
		}
	}
	if want := "a-a-ac-ccbbb"; order != want {
		t.Errorf("the turns went %s, not %s", order, want)
	}
}
