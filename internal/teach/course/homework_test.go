package course

import (
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/teach/challenge"
	"gradlab/internal/teach/homework"
	"gradlab/internal/teach/prose"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func TestEachNumbersKeyIsAResultOfItsWorkedAnswer(t *testing.T) {
	for _, l := range Ours() {
		for _, e := range l.Exercises {
			isRight := func(result string) bool {
				return testkit.Must(homework.Marker{}.Mark(e.Field, result))(t).Outcome == homework.Right
			}
			if e.Field.Kind == homework.Number && !slices.ContainsFunc(prose.Bold(e.Answer.Source), isRight) {
				t.Errorf("%s/%s has the key %+v", l.Name, e.Field.ID, e.Field.Key)
			}
		}
	}
}

func TestTheWorkedCurveAndScriptClearTheirBarsAndThoseGivenDoNot(t *testing.T) {
	testkit.Long(t)
	marker := homework.Marker{
		Do: func(work func(turn.Yield) error) error { return work(nil) },
		Rank: func(draft *plan.Draft, read func(*analysis.Analysis)) error {
			return race.Builder{}.Rank(t.Context(), draft, read)
		},
		Rivals: challenge.NewRivals(),
	}
	for _, l := range Ours() {
		for _, e := range l.Exercises {
			if e.Field.Dataset == "" {
				continue
			}
			rival := testkit.Must(marker.Rival(e.Field.Dataset))(t)
			points := rival.FirstCurve()
			given := plan.PointsOf(points).String()
			for i, point := range points {
				points[i][1] = point[0] * rival.Noise / (point[0] + rival.Noise)
			}
			worked := plan.PointsOf(points).String()
			if e.Field.Kind == homework.Script {
				given, worked = e.Field.Start+"# as given\n", strings.TrimPrefix(strings.Split(e.Answer.Source, "```")[1], "python")
			}
			for answer, want := range map[string]string{given: "is under the bar", worked: "clears the bar"} {
				mark := testkit.Must(marker.Mark(e.Field, answer))(t)
				if t.Log(mark.Reason); !strings.Contains(mark.Reason, want) {
					t.Errorf("%s/%s: %q gets %+v", l.Name, e.Field.ID, answer, mark)
				}
			}
		}
	}
}
