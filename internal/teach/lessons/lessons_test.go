package lessons

import (
	"flag"
	"fmt"
	"net/url"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/form"
	"gradlab/internal/testkit"
)

// The browser tests check the claims at the pages' own seed, 1.
var seeds = flag.Int64("seeds", 1, "how many further seeds each lesson is checked on")

func start(t testing.TB, manager *runs.Manager, l Lesson, seed int64, paced bool) (list []*runs.Run) {
	options := l.Options()
	if !paced && l.Name != "prior" { // only that lesson's claims read R-hat
		options.Depth = runs.RankingOnly
	}
	for _, spec := range testkit.Must(l.Specs(seed))(t) {
		if !paced {
			spec.Pace = 0
		}
		list = append(list, testkit.Must(manager.Start(t.Context(), testkit.Must(plan.Check(spec, nil))(t), options))(t))
	}
	for _, run := range list {
		testkit.Must(run.Wait(t.Context()))(t)
		t.Cleanup(run.Discard)
	}
	return list
}

func TestEveryClaimHolds(t *testing.T) {
	testkit.Long(t)
	manager := runs.NewManager(runs.Config{})
	defer manager.Close()
	for _, l := range All {
		for seed := range *seeds {
			t.Run(fmt.Sprint(l.Name, "/", seed+2), func(t *testing.T) {
				for _, c := range l.Claims(runs.Analyses(start(t, manager, l, seed+2, false))) {
					t.Log(c.Statement, c.Evidence)
					if !c.Holds {
						t.Errorf("not borne out: %s", c.Statement)
					}
				}
			})
		}
	}
}

func TestWhatToTryNextCanBeRun(t *testing.T) {
	manager := runs.NewManager(runs.Config{})
	defer manager.Close()
	for _, l := range All {
		if link := testkit.Must(url.Parse(l.NextLink))(t); link.Path != "/playground" {
			testkit.Must(plan.Check(testkit.Must(form.Spec(form.WithDefaults(link.Query())))(t), nil))(t)
		}
	}
}

// BenchmarkExperiments times each one at the pace of its page.
func BenchmarkExperiments(b *testing.B) {
	for _, l := range All {
		b.Run(l.Name, func(b *testing.B) {
			manager := runs.NewManager(runs.Config{})
			defer manager.Close()
			for b.Loop() {
				start(b, manager, l, 1, true)
			}
		})
	}
}
