package challenge

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/host"
	"gradlab/internal/judge"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

var (
	teacher, ann, bob = Teacher, "ann", "bob"
	someCurve         = Sampler{Points: [][2]float64{{1, 1}}}
)

func resultOf(ess float64) Result {
	return Result{ESS: slices.Repeat([]float64{ess}, Chains), Products: slices.Repeat([]float64{12}, Chains), Acceptance: 0.5}
}

// Each curve is judged as its run's own ranking would judge it, and by the same products as the rival.
func TestOnEachDataSetAGoodCurveIsLevelWithTheRivalAndTheFirstIsNot(t *testing.T) {
	testkit.Long(t)
	for _, dataset := range Datasets {
		t.Run(dataset, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, dataset, Datasets[0])
			manager := host.NewManager(host.Config{})
			defer manager.Close()
			run := func(points [][2]float64) *analysis.Analysis {
				draft := testkit.Must(Attempt{Dataset: dataset, Sampler: Sampler{Points: points}, Seed: BoardSeed}.Draft())(t)
				started := testkit.Must(manager.Start(t.Context(), draft, host.Options{Depth: race.RankingOnly}))(t)
				testkit.Must(started.Wait(t.Context()))(t)
				return started.Analysis
			}
			rival, standing := OutcomeOf(run(nil)), run(nil).Samplers[0].Standing()
			mgrad, _ := sampler.Find(Rival)
			delta := float64(standing.Delta)
			var copied [][2]float64
			for power := -4.0; power < 6; power++ {
				gamma := delta * math.Pow(3, power)
				copied = append(copied, [2]float64{gamma, mgrad.Shrinkage.Variance(gamma, delta, sampler.Options{})})
			}
			copied = append(copied, [2]float64{1e-12, 1e-12})

			var board Board
			for nickname, points := range map[string][][2]float64{"copy": copied, "first": rival.FirstCurve(), "frozen": {{1e-9, 1e-9}, {1e9, 1e9}}} {
				result := rival.Mark(run(points))
				t.Log(dataset, nickname, Report(Sampler{}, result, rival.Result))
				if !slices.Equal(result.Products, rival.Products) {
					t.Errorf("%s on %s spent %v, and the rival %v", nickname, dataset, result.Products, rival.Products)
				}
				testkit.Must(0, board.Enter(teacher, nickname, Sampler{Points: points}, result))(t)
			}
			for _, row := range board.Rank(rival.Result) {
				switch want := standing.ScoreBy(judge.Products); {
				case row.Entry == nil && (row.Score != want || !row.Reliable):
					t.Errorf("on %s the rival has %v, want %v and reliable", dataset, row.Score, want)
				case row.Label == "copy" && row.Finding() != "too close to call",
					row.Label == "first" && row.Place != nil && row.Finding() != "behind mgrad", row.Label == "frozen" && row.Place != nil:
					t.Errorf("on %s, %s %s", dataset, row.Label, row.Finding())
				}
			}
		})
	}
}

func TestOnlyAClearLeadOfAReliableEntryBeatsTheRival(t *testing.T) {
	var board Board
	flattered := resultOf(5000)
	flattered.Doubt = judge.Unconverged
	for nickname, result := range map[string]Result{"far": resultOf(900), "near": resultOf(420), "slow": resultOf(100), "flattered": flattered} {
		testkit.Must(0, board.Enter(teacher, nickname, someCurve, result))(t)
	}
	var got []string
	for _, row := range Cells(board.Rank(resultOf(400)))[1:] {
		got = append(got, strings.Join([]string{row[0], row[1], row[2], row[8]}, " "))
	}
	want := []string{"1 far 75 beats mgrad", "2 near 35 too close to call", "2 mgrad 33.33 the one to beat", "4 slow 8.333 behind mgrad", " flattered 416.7 has not converged"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestANicknameIsTidiedOrRefused(t *testing.T) {
	for typed, want := range map[string]string{
		"  Ada \t L. ": "Ada L.", "<b>x</b>": "<b>x</b>", "=1+1": "=1+1", "李": "李", "👩\u200d🔬": "👩\u200d🔬",
		"": "", " \u200b": "", "\u3164": "", "a\u202eb": "", "a\x00": "", "M Grad": "", "ｍgrad": "", strings.Repeat("x", 25): "",
	} {
		if got, err := Nickname(typed); got != want || (err == nil) != (want != "") {
			t.Errorf("%q gives %q, %v", typed, got, err)
		}
	}
}

func TestAStudentHasOneEntryAndOnlyTheyOrTheTeacherRemoveIt(t *testing.T) {
	var board Board
	testkit.Must(0, errors.Join(board.Enter(ann, "Ann", someCurve, resultOf(900)), board.Enter(ann, "Annie", someCurve, resultOf(100))))(t)
	entry := board.Entries[0]
	if len(board.Entries) != 1 || entry.Attempts != 2 || entry.Result.ESS[0] != 100 {
		t.Errorf("the board has %+v", board.Entries)
	}
	if board.Enter(bob, "ANNIE", someCurve, resultOf(1)) == nil || board.Enter(teacher, "annie", someCurve, resultOf(1)) == nil || !errors.Is(board.Remove(bob, entry.ID), ErrNotYours) {
		t.Error("somebody else changed the entry")
	}
	testkit.Must(0, errors.Join(board.Remove(ann, entry.ID), board.Enter(ann, "Annie", someCurve, resultOf(1))))(t)
	testkit.Must(0, board.Remove(teacher, board.Entries[0].ID))(t)
	if board.Enter(ann, "an nie", someCurve, resultOf(1)) == nil || len(board.Entries) != 0 {
		t.Error("a nickname that the teacher removed is back")
	}
	for i := range MostEntries + 1 {
		if err := board.Enter(teacher, fmt.Sprint(i), someCurve, resultOf(1)); (err != nil) != (i == MostEntries) {
			t.Errorf("entry %d: %v", i, err)
		}
	}
}

func BenchmarkAFullBoard(b *testing.B) {
	var board Board
	for i := range MostEntries {
		testkit.Must(0, board.Enter(teacher, fmt.Sprint(i), someCurve, resultOf(float64(100+i))))(b)
	}
	for b.Loop() {
		board.Rank(resultOf(400))
	}
}
