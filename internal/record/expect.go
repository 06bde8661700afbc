package record

import (
	"maps"
	"math"
	"sync"
	"sync/atomic"

	"gradlab/internal/engine/model"
	"gradlab/internal/trace"
)

// expectation returns a trace's Expect. A script's takes the row's columns, and each draw's parameters where those are learnt.
func (s *ChainSet) expectation(t trace.Trace) func(row int, fields [][]float64) {
	family := s.Model.Family
	learnt := sync.OnceValue(func() map[string][]float64 {
		values := map[string][]float64{}
		if !family.IsScript() || !s.LearnsParameters() {
			return values
		}
		for _, chain := range t.Chains {
			for j, logValues := range chain.Theta[len(chain.Theta)-len(family.Parameters):] {
				for _, v := range logValues {
					values[family.Parameters[j].Name] = append(values[family.Parameters[j].Name], math.Exp(v))
				}
			}
		}
		return values
	})
	var failed atomic.Bool // so that a runaway loop is not run again for every row
	return func(row int, fields [][]float64) {
		if failed.Load() {
			for k := range fields[0] {
				fields[0][k] = math.NaN()
			}
			return
		}
		o := s.Model.Observations
		o.Columns, o.Failed = maps.Clone(learnt()), func(error) { failed.Store(true) }
		maps.Copy(o.Columns, model.SomeRows(s.Model.Observations.Columns, row))
		family.Expect(o, fields)
	}
}
