// Package verdicts measures how often a race's verdict is wrong, on the real clock.
package verdicts

import (
	"flag"
	"fmt"
	"math"
	"os"
	"testing"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

var races = flag.Int("races", 40, "the races of each kind")

// kind is a race that is repeated over seeds.
type kind struct {
	dataset, first, second string
	burnIn, draws          int
}

var twins = []kind{
	{"ripley", "mgrad", "mgrad", 5000, 5000},
	{"ripley", "mgrad", "mgrad", 5000, 20000},
	{"heart", "mgrad", "mgrad", 5000, 5000},
	{"pima", "agrad-u", "agrad-u", 5000, 5000},
	{"motorcycle", "mgrad", "mgrad", 5000, 5000},
	{"motorcycle", "pcnl", "pcnl", 5000, 20000},
	{"regression-0.01", "mgrad", "mgrad", 10000, 5000},
	{"motorcycle", "agrad-z-joint", "agrad-z-joint", 500, 4000},
}

// tally counts over races. Each race has two intervals.
type tally struct{ races, winners, firstWins, reliable, covered int }

func (t *tally) add(other tally) {
	*t = tally{t.races + other.races, t.winners + other.winners, t.firstWins + other.firstWins, t.reliable + other.reliable, t.covered + other.covered}
}

func (t tally) String() string {
	return fmt.Sprintf("%d\t%d\t%.0f%%\t%.1f%%\t", t.races, t.winners, 50*float64(t.reliable)/float64(t.races), 50*float64(t.covered)/float64(t.races))
}

// repeat runs one race at a time, as a user would. It also returns the sd of the logarithm of a score, and of seconds.
func repeat(b *testing.B, manager *host.Manager, k kind, chains int) (t tally, scoreSD, secondsSD float64) {
	bySampler := map[string][]judge.SamplerResult{}
	for seed := range int64(*races) {
		spec := plan.Spec{
			Dataset: k.dataset, Samplers: []plan.SamplerSpec{{Name: k.first}, {Name: k.second}},
			Chains: &chains, BurnIn: &k.burnIn, Draws: &k.draws, Seed: new(1000*int64(chains) + seed),
		}
		run := testkit.Must(manager.Start(b.Context(), testkit.Must(plan.Check(spec, nil))(b), host.Options{}))(b)
		result := testkit.Must(run.Wait(b.Context()))(b)
		run.Discard()
		t.races++
		if result.Winner != nil {
			t.winners++
			if *result.Winner == result.Samplers[0].Label {
				t.firstWins++
			}
		}
		for _, s := range result.Samplers {
			bySampler[s.Name] = append(bySampler[s.Name], s)
		}
	}
	for _, results := range bySampler {
		var scores, logScores, logSeconds []float64
		for _, s := range results {
			scores = append(scores, float64(s.Score.Value))
			logScores, logSeconds = append(logScores, math.Log(float64(s.Score.Value))), append(logSeconds, math.Log(float64(s.Seconds)))
		}
		mean := num.Float(stat.Mean(scores, nil))
		scoreSD, secondsSD = max(scoreSD, stat.StdDev(logScores, nil)), max(secondsSD, stat.StdDev(logSeconds, nil))
		for _, s := range results {
			if s.Score.Low <= mean && mean <= s.Score.High {
				t.covered++
			}
			if s.Reliable {
				t.reliable++
			}
		}
	}
	return t, scoreSD, secondsSD
}

func BenchmarkVerdicts(b *testing.B) {
	manager := host.NewManager(host.Config{})
	defer manager.Close()
	for b.Loop() {
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
		fmt.Fprintln(table, "data set\tsamplers\tdraws\tchains\traces\twinners\treliable\tcovered\tsd of log score\tof log seconds\t")
		row := func(k kind, chains int) tally {
			t, scoreSD, secondsSD := repeat(b, manager, k, chains)
			fmt.Fprintf(table, "%s\t%s, %s\t%d\t%d\t%v%.2f\t%.2f\t\n", k.dataset, k.first, k.second, k.draws, chains, t, scoreSD, secondsSD)
			return t
		}
		var all tally
		for _, chains := range []int{1, 4} {
			var some tally
			for _, k := range twins {
				some.add(row(k, chains))
			}
			fmt.Fprintf(table, "all twins\t\t\t%d\t%v\t\t\n", chains, some)
			all.add(some)
		}
		lead := row(kind{"heart", "mgrad", "agrad-z", 5000, 5000}, 4)
		row(kind{"heart", "mgrad", "agrad-z", 5000, 5000}, 1)
		row(kind{"heart", "mgrad", "agrad-u", 5000, 5000}, 4)
		testkit.Must(0, table.Flush())(b)

		wrong, covered, found := float64(all.winners)/float64(all.races), float64(all.covered)/float64(2*all.races), float64(lead.firstWins)/float64(lead.races)
		b.ReportMetric(100*wrong, "%-twins-with-winner")
		b.ReportMetric(100*covered, "%-covered")
		b.ReportMetric(100*found, "%-lead-found")
		if sound := wrong <= 0.05 && covered >= 0.9 && found >= 0.95; !sound {
			b.Error("a verdict should be wrong in at most 5% of races, its intervals should cover 90%, and the lead should be found in 95%")
		}
	}
}
