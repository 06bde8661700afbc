package course

import (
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
	"gradlab/internal/teach/lessons"
	"gradlab/internal/teach/prose"
	"gradlab/internal/testkit"
)

// The first is the pages' own.
var seeds = flag.Int64("seeds", testkit.Size[int64](1, 5), "how many seeds each lesson is checked on")

func start(t testing.TB, manager *host.Manager, l lessons.Lesson, seed int64, paced bool) (list []*host.Run) {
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
	for _, l := range Ours() {
		for seed := range *seeds {
			t.Run(fmt.Sprint(l.Name, "/", seed+1), func(t *testing.T) {
				var claims []lessons.Claim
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
	for _, l := range Ours() {
		lacks := func(t prose.Text) bool { return t.HTML == "" }
		if len(l.Choices) < 3 || slices.ContainsFunc(append([]prose.Text{l.Needs, l.Next}, l.Replies...), lacks) || l.Teaches == "" || l.After == nil || len(l.Exercises) < 2 {
			t.Errorf("%s lacks a part", l.Name)
		}
		if !slices.ContainsFunc(l.Before, func(p lessons.Part) bool { return p.Demo.Controls != nil }) {
			t.Errorf("%s has nothing to move before its question", l.Name)
		}
		if l.ClaimsName != l.Name || l.OtherExperiment || l.PollKey != l.Name {
			t.Errorf("%s has another's claims or votes", l.Name)
		}
		if slices.ContainsFunc(l.Parts(), func(p lessons.Part) bool { return p.Picture.Suffix != "" }) {
			t.Errorf("%s has two controls of one name, which would change its released addresses", l.Name)
		}
	}
	if files := testkit.Must(embedded.ReadDir("files"))(t); len(files) != len(names) {
		t.Errorf("there are %d files for %d lessons", len(files), len(names))
	}
	for _, released := range []string{"reading", "prior", "shrinkage", "peskun", "target", "grid", "theta"} {
		if _, _, found := Ours().Find(released); !found {
			t.Errorf("/lessons/%s is gone", released)
		}
	}
}

func TestLinksNameTheRightLesson(t *testing.T) {
	link := regexp.MustCompile(`\[lesson (\d+)\]\(/lessons/(\w+)\)`)
	for i, l := range Ours() {
		all := strings.Join(texts(l), " ")
		for _, match := range link.FindAllStringSubmatch(all, -1) {
			if _, place, _ := Ours().Find(match[2]); match[1] != fmt.Sprint(place+1) || place >= i && !strings.Contains(all, match[0]+" will") {
				t.Errorf("%s has %s", l.Name, match[0])
			}
		}
		if bare := regexp.MustCompile(`(?i)[^[]lessons? \d`).FindString(all); bare != "" {
			t.Errorf("%s has %q, which is no link, and so would not be renumbered", l.Name, bare)
		}
	}
}

func TestWhatToTryNextCanBeRun(t *testing.T) {
	for _, l := range Ours() {
		_, address, _ := strings.Cut(strings.TrimSuffix(l.Next.Source, ")"), "](")
		if link := testkit.Must(url.Parse(address))(t); link.Path == "/" || link.Path == "/sweep" {
			testkit.Must(plan.Check(testkit.Must(form.Spec(form.WithStageDefaults(link.Query())))(t), nil))(t)
		}
	}
}

// BenchmarkExperiments times each one at the pace of its page.
func BenchmarkExperiments(b *testing.B) {
	for _, l := range Ours() {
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
