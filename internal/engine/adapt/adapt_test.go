package adapt

import (
	"math"
	"testing"

	"gradlab/internal/testkit"
)

func TestTunerFollowsItsRuleAndStaysBounded(t *testing.T) {
	tuner, logs := NewTuner(1), []float64{0}
	var last float64
	for i, alpha := range []float64{1, 0.2, 0.9, 0} {
		logs = append(logs, logs[i]+2*(alpha-0.5)/math.Pow(float64(i+1), 0.6))
		last = tuner.Next(alpha-0.5, math.Inf(1), Step{Iteration: i + 1, BurnIn: 4})
	}
	if want := math.Exp((logs[3] + logs[4]) / 2); !testkit.Near(last, want, 1e-12) {
		t.Errorf("ends on %v, want %v", last, want)
	}
	for i := range 100000 {
		last = tuner.Next(0.5, math.Inf(1), Step{Iteration: i + 1, BurnIn: 1 << 30})
	}
	if !testkit.Near(last, tuningRange, 1e-9*tuningRange) {
		t.Errorf("an unreachable target drove δ to %v", last)
	}
}

func TestStepSizeFindsItsTargetAndChangesOnlyAsOftenAsAsked(t *testing.T) {
	const burnIn = 2010
	adapter, s := StepSize{Target: 0.25, Every: 20}, State{Delta: 0.01}
	adapter.Start(&s)
	for i := 1; i <= burnIn; i++ {
		before := s.Delta
		adapter.Learn(&s, Step{Iteration: i, BurnIn: burnIn, Alpha: 1 / (1 + s.Delta)})
		if s.Delta != before && i >= 40 && (burnIn-i)%20 != 0 {
			t.Fatalf("δ changed at iteration %d", i)
		}
	}
	if !testkit.Near(s.Delta, 3.0, 0.001) {
		t.Errorf("δ ends at %v, and 3 accepts a quarter", s.Delta)
	}
}

func TestAClonedStateSharesNothing(t *testing.T) {
	var s State
	s.Set("metric", []float64{1})
	clone := s.Clone()
	clone.Vectors["metric"][0] = 2
	clone.Set("sites", nil)
	if len(s.Vectors) != 1 || s.Vectors["metric"][0] != 1 {
		t.Errorf("the original became %v", s.Vectors)
	}
}
