package adapt

import (
	"math"
	"slices"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

func TestWindowsEndWhereStansDo(t *testing.T) {
	for burnIn, want := range map[int][]int{1000: {100, 150, 250, 450, 950}, 500: {100, 150, 250, 450}, 150: {100}, 100: {90}, 19: nil} {
		var ends []int
		for i := 1; i <= burnIn; i++ {
			if first, last := windowAround(i, burnIn); i >= first && i == last {
				ends = append(ends, i)
			}
		}
		if !slices.Equal(ends, want) {
			t.Errorf("in a burn-in of %d they end at %v, want %v", burnIn, ends, want)
		}
	}
}

func TestWindowsLearnTheScalesAndTheStepSize(t *testing.T) {
	const burnIn, lastWindow = 1000, 500
	a, s, source := Windows{Target: 0.8, Gamma: []float64{4, 9}}, State{Delta: 1}, random.New(1, "", 0)
	a.Start(&s)
	searches, point := 0, model.Point{W: make([]float64, 2)}
	for i := 1; i <= burnIn; i++ {
		if TakeSearch(&s) {
			searches++
		}
		source.Normals(point.W)
		point.W[0] += 50
		a.Learn(&s, Step{Iteration: i, BurnIn: burnIn, Point: &point, Alpha: 1 / (1 + s.Delta)})
	}
	for j, want := range []float64{1.0 / 2, 1.0 / 3} {
		if got := Scales(s)[j]; !(math.Abs(got/want-1) < 4.5/math.Sqrt(2*lastWindow)) {
			t.Errorf("scale %d is %v, want %v", j, got, want)
		}
	}
	if alpha := 1 / (1 + s.Delta); searches != 6 || !(math.Abs(alpha-a.Target) < 0.05) {
		t.Errorf("after %d searches, δ = %v accepts %v", searches, s.Delta, alpha)
	}
}
