package race_test

import (
	"context"
	"encoding/json"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/turn"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func start(t *testing.T, spec string) *race.Race {
	t.Helper()
	return launch(t, fixture.Draft(t, spec, nil), race.FullAnalysis)
}

func startMetered(t *testing.T, spec string, costs ...time.Duration) *race.Race {
	t.Helper()
	return launch(t, fixture.Metered(t, spec, costs...), race.FullAnalysis)
}

func meteredResult(t *testing.T, spec string, costs ...time.Duration) *analysis.Result {
	t.Helper()
	return finish(t, startMetered(t, spec, costs...))
}

func launch(t *testing.T, draft *plan.Draft, depth race.Depth) *race.Race {
	t.Helper()
	p := testkit.Must(race.Builder{}.Plan(t.Context(), draft))(t)
	return race.New(p, draws.InMemory(), race.Options{Depth: depth})
}

func finish(t *testing.T, r *race.Race) *analysis.Result {
	t.Helper()
	testkit.Must(0, r.Run(t.Context()))(t)
	return r.Analysis.Result()
}

// untimed has the figures that no clock affects.
func untimed(t *testing.T, result *analysis.Result) string {
	var all []any
	for _, s := range result.Samplers {
		all = append(all, s.Draws, s.Work, s.Delta, s.ESSMin, s.RhatMax, s.Mean, s.MCSE, s.Theta, s.Notes)
	}
	return string(testkit.Must(json.Marshal(all))(t))
}

const goalSpec = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}], "chains": 2, "burn_in": 300, "draws": 100, "until_ess": 200}`

// interrupting is a policy that ends the loop at one of its pieces.
type interrupting struct {
	piecesLeft atomic.Int64
	interrupt  context.CancelFunc
}

func (*interrupting) Lengthen(*plan.Plan) error { return nil }
func (*interrupting) Borrow(int) bool           { return true }

func (p *interrupting) Compute(ctx context.Context, work race.Work) (err error) {
	for more := true; more && err == nil; {
		if err = ctx.Err(); err != nil {
			return err
		}
		if p.piecesLeft.Add(-1) == 0 {
			p.interrupt()
		}
		more, err = work.Piece(turn.Until(ctx))
	}
	return err
}

func TestALoopThatIsInterruptedAgainAndAgainComesToTheSameResult(t *testing.T) {
	policy, interruptions := &interrupting{}, 0
	r := race.New(fixture.Plan(t, goalSpec), draws.InMemory(), race.Options{Policy: policy})
	for err := context.Canceled; err != nil; interruptions++ {
		if !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		var ctx context.Context
		ctx, policy.interrupt = context.WithCancel(t.Context())
		policy.piecesLeft.Store(int64(1 + interruptions%12))
		err = r.Run(ctx)
		policy.interrupt()
	}
	if untimed(t, r.Analysis.Result()) != untimed(t, finish(t, start(t, goalSpec))) || interruptions < 5 {
		t.Errorf("the result differs, or %d interruptions are too few to tell", interruptions)
	}
}
