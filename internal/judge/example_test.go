package judge_test

import (
	"fmt"
	"math"

	"gradlab/internal/engine/random"
	"gradlab/internal/judge"
	"gradlab/internal/trace"
)

// autoregression is another program's trace: two chains of one variable, with this mean, an sd of 1 and this autocorrelation.
func autoregression(label string, mean, rho float64) trace.Trace {
	const draws = 5000
	t := trace.Trace{Draws: draws, Rows: 1, Fields: 1, Exact: func(int) (float64, float64) { return 0, 1 }}
	for chain := range 2 {
		x, source := make([]float64, draws), random.New(1, label, chain)
		source.Normals(x)
		x[0] += mean
		for k := 1; k < draws; k++ {
			x[k] = mean + rho*(x[k-1]-mean) + math.Sqrt(1-rho*rho)*x[k]
		}
		t.Chains = append(t.Chains, trace.Chain{Read: trace.InMemory([][]float64{x}), Spent: trace.Spent{Iterations: draws, Seconds: 1}})
	}
	return t
}

// Three traces that no sampler of ours has made, all meant to be standard normal.
func Example() {
	var standings []judge.Standing
	for _, c := range []struct {
		label     string
		mean, rho float64
	}{{"quick", 0, 0.2}, {"slow", 0, 0.9}, {"biased", 0.5, 0}} {
		summary, ranking, comparing := judge.Summarise(autoregression(c.label, c.mean, c.rho), judge.Options{})
		for _, task := range append(ranking, comparing...) {
			if err := task(new(judge.Scratch)); err != nil {
				panic(err)
			}
		}
		standing := summary.Standing()
		standing.Label = c.label
		standings = append(standings, standing)
	}
	fmt.Println(judge.Judge(judge.Agreed(standings), judge.Seconds).Verdict)
	// Output: quick wins, with about 11 times the effective draws a second of slow; biased has the wrong posterior.
}
