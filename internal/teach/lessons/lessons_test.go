package lessons

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

// The first is the pages' own.
var seeds = flag.Int64("seeds", testkit.Size[int64](1, 5), "how many seeds each lesson is checked on")

func start(t testing.TB, manager *host.Manager, l Lesson, seed int64, paced bool) (list []*host.Run) {
	options := host.Options{Sweep: l.Sweeps}
	if l.Sweeps || !paced {
		options.Depth = race.RankingOnly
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
	manager := host.NewManager(host.Config{})
	defer manager.Close()
	for _, l := range All {
		for seed := range *seeds {
			t.Run(fmt.Sprint(l.Name, "/", seed+1), func(t *testing.T) {
				var claims []Claim
				if l.Worked != nil {
					claims = l.Worked(seed + 1)
				}
				if l.Experiment != nil {
					var analyses []*analysis.Analysis
					for _, run := range start(t, manager, l, seed+1, false) {
						analyses = append(analyses, run.Analysis)
					}
					claims = append(claims, l.Claims(analyses)...)
				}
				if len(claims) < 2 {
					t.Errorf("it makes %d claims", len(claims))
				}
				for _, c := range claims {
					t.Log(c.Statement, c.Evidence)
					checkWords(t, l, []string{c.Statement, c.Evidence})
					if !c.Holds {
						t.Errorf("not borne out: %s", c.Statement)
					}
				}
			})
		}
	}
}

func TestALessonHasAllItsParts(t *testing.T) {
	for _, l := range All {
		if len(l.Choices) < 3 || len(l.Replies) != len(l.Choices) || l.Answer >= len(l.Choices) || l.Needs == "" || l.Teaches == "" || l.After == nil {
			t.Errorf("%s lacks a part", l.Name)
		}
		if !slices.ContainsFunc(l.Before, func(p Part) bool { return p.Demo.Controls != nil }) {
			t.Errorf("%s has nothing to move before its question", l.Name)
		}
		taken := []string{"guess", "seed", "run", "answer"}
		for _, name := range l.Plots {
			for _, c := range testkit.Must(plotControls(l, name))(t) {
				taken = append(taken, c.Name)
			}
		}
		for _, part := range slices.Concat(l.Before, l.After) {
			for _, c := range part.Demo.Controls {
				if slices.Contains(taken, c.Name) {
					t.Errorf("%s has two controls named %s", l.Name, c.Name)
				}
				taken = append(taken, c.Name)
			}
		}
	}
	for _, released := range []string{"reading", "prior", "shrinkage", "peskun", "target", "grid", "theta"} {
		if _, _, found := Find(released); !found {
			t.Errorf("/lessons/%s is gone", released)
		}
	}
}

func plotControls(l Lesson, name string) ([]viz.Control, error) {
	drafts, err := l.Drafts(1)
	if err != nil {
		return nil, err
	}
	manager := host.NewManager(host.Config{})
	defer manager.Close()
	built, err := manager.Prepare(context.Background(), drafts[0])
	if err != nil {
		return nil, err
	}
	plot, found := viz.Find(built, name)
	if !found {
		return nil, fmt.Errorf("%s has no plot %s", l.Name, name)
	}
	return plot.ControlsFor(built), nil
}

func TestLinksNameTheRightEarlierLesson(t *testing.T) {
	link := regexp.MustCompile(`\[lesson (\d+)\]\(/lessons/(\w+)\)`)
	for i, l := range All {
		for _, match := range link.FindAllStringSubmatch(strings.Join(texts(l), " "), -1) {
			if _, place, found := Find(match[2]); !found || match[1] != fmt.Sprint(place+1) || place >= i {
				t.Errorf("%s has %s", l.Name, match[0])
			}
		}
	}
}

func TestWhatToTryNextCanBeRun(t *testing.T) {
	for _, l := range All {
		if link := testkit.Must(url.Parse(l.NextLink))(t); link.Path == "/" || link.Path == "/sweep" {
			testkit.Must(plan.Check(testkit.Must(form.Spec(form.WithStageDefaults(link.Query())))(t), nil))(t)
		}
	}
}

// BenchmarkExperiments times each one at the pace of its page.
func BenchmarkExperiments(b *testing.B) {
	for _, l := range All {
		if l.Experiment == nil {
			continue
		}
		b.Run(l.Name, func(b *testing.B) {
			manager := host.NewManager(host.Config{})
			defer manager.Close()
			for b.Loop() {
				start(b, manager, l, 1, true)
			}
		})
	}
}
