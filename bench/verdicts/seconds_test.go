package verdicts

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"text/tabwriter"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/engine/model"
	"gradlab/internal/host"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/testkit/tempstore"
)

// timed is one sampler's draws, which each setting makes in its own way.
type timed struct {
	dataset, sampler      string
	chains, burnIn, draws int
}

func (t timed) spec(rivals string, draws int, more string) string {
	return fmt.Sprintf(`{"dataset": %q, "samplers": %s, "chains": %d, "burn_in": %d, "draws": %d%s}`,
		t.dataset, entries(t.sampler+" "+rivals), t.chains, t.burnIn, draws, more)
}

// setting returns the finished run. It may replace the manager, whose store outlasts it.
type setting struct {
	name       string
	processors int
	run        func(b *testing.B, t timed, manager func() *host.Manager) *host.Run
}

func beside(rivals string) func(*testing.B, timed, func() *host.Manager) *host.Run {
	return func(b *testing.B, t timed, manager func() *host.Manager) *host.Run {
		run, _ := finished(b, manager(), t.spec(rivals, t.draws, ""), race.NoAnalysis)
		return run
	}
}

// inStages has a time limit that it never reaches, and a goal that takes all its draws.
func inStages(b *testing.B, t timed, manager func() *host.Manager) *host.Run {
	goal := fmt.Sprintf(`, "max_seconds": 100, "until_ess": 1e9, "max_draws": %d`, t.draws)
	run, _ := finished(b, manager(), t.spec("", t.draws/4, goal), race.RankingOnly)
	return run
}

func acrossPauses(b *testing.B, t timed, manager func() *host.Manager) *host.Run {
	const pauses = 4
	run := testkit.Must(manager().Start(b.Context(), fixture.Draft(b, t.spec("", t.draws, ""), nil), host.Options{Depth: race.NoAnalysis}))(b)
	for pause := 1; pause <= pauses; pause++ {
		for done, total := run.Record.Progress(); done*(pauses+1) < pause*total; done, total = run.Record.Progress() {
			time.Sleep(time.Millisecond)
		}
		testkit.Must(0, run.Pause())(b)
		time.Sleep(50 * time.Millisecond) // in which a paused run gives up its caches
		testkit.Must(0, run.Resume(account.User{}))(b)
	}
	return run
}

func acrossRestarts(b *testing.B, t timed, manager func() *host.Manager) *host.Run {
	const parts = 4
	run, _ := finished(b, manager(), t.spec("", t.draws/parts, ""), race.NoAnalysis)
	for part := 2; part <= parts; part++ {
		run = testkit.Must(manager().Find(run.ID))(b)
		testkit.Must(0, run.Extend(b.Context(), account.User{}, part*t.draws/parts))(b)
		testkit.Must(run.Wait(b.Context()))(b)
	}
	return run
}

const rivals = "mgrad pcnl ellipt"

var settings = []setting{
	{"alone", 1, beside("")}, {"alone", 2, beside("")}, {"alone", 4, beside("")},
	{"rivals", 1, beside(rivals)}, {"rivals", 2, beside(rivals)}, {"rivals", 4, beside(rivals)},
	{"stages", 2, inStages}, {"pauses", 2, acrossPauses}, {"restarts", 2, acrossRestarts},
}

var priors = map[string]*model.Prior{}

// decomposeOnce spares each new manager a decomposition, which is no part of any sampler's seconds.
func decomposeOnce(r model.Request) (prior *model.Prior, err error) {
	if priors[r.Key()] == nil {
		priors[r.Key()], err = model.Decompose(r)
	}
	return priors[r.Key()], err
}

func (s setting) seconds(b *testing.B, t timed) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(s.processors))
	debug.FreeOSMemory() // so that each setting begins as a new process does
	kept, shut := tempstore.Open(b), func() {}
	defer func() { shut() }()
	run := s.run(b, t, func() *host.Manager {
		shut()
		manager := host.NewManager(host.Config{Store: kept, Decompose: decomposeOnce, Checkpoints: 20 * time.Millisecond})
		shut = manager.Close
		return manager
	})
	figures := testkit.Must(run.Wait(b.Context()))(b).Samplers[0]
	if figures.Draws != t.draws {
		b.Fatalf("%s made %d draws, and not %d", s.name, figures.Draws, t.draws)
	}
	return float64(figures.Seconds)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkSeconds takes the settings in turn, round after round, since a core's speed comes and goes in spells.
func BenchmarkSeconds(b *testing.B) {
	const rounds, tolerance = 25, 1.15
	for b.Loop() {
		table := tabwriter.NewWriter(os.Stdout, 13, 0, 2, ' ', tabwriter.AlignRight)
		fmt.Fprintf(table, "%24s\t", "over the round's median")
		for _, s := range settings {
			fmt.Fprintf(table, "%s, %d\t", s.name, s.processors)
		}
		fmt.Fprintln(table, "most over least\t")
		for _, t := range []timed{
			{"german", "agrad-u", 4, 200, 400}, {"heart", "mgrad", 4, 1000, 2000}, {"cox-64", "split-hmc", 1, 300, 500}, {"heart", "site-joint", 2, 60, 120},
		} {
			ratios := make([][]float64, len(settings))
			for range rounds {
				var seconds []float64
				for _, s := range settings {
					seconds = append(seconds, s.seconds(b, t))
				}
				for i, own := range seconds {
					ratios[i] = append(ratios[i], own/median(seconds))
				}
			}
			var medians []float64
			fmt.Fprintf(table, "%24s\t", t.sampler+" on "+t.dataset)
			for _, own := range ratios {
				medians = append(medians, median(own))
				fmt.Fprintf(table, "%.2f\t", median(own))
			}
			spread := slices.Max(medians) / slices.Min(medians)
			fmt.Fprintf(table, "%.2f\t\n", spread)
			testkit.Must(0, table.Flush())(b)
			if agree := spread <= tolerance; !agree {
				b.Errorf("the seconds of %s on %s should agree within 15%%", t.sampler, t.dataset)
			}
		}
	}
}
