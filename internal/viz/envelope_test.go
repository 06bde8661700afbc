package viz

import (
	"slices"
	"testing"
)

func TestAnEnvelopeKeepsEachColumnsExtremesAndLeavesNoGap(t *testing.T) {
	m := window{from: 2, to: 11, step: 4}.envelopeOf([]float64{-50, 50, 1, 2, 9, -7, 3, 4, 6, 8, 7, 50}).mark()
	if m.Kind != Band || !slices.Equal(m.X, Values{3, 5, 9}) || !slices.Equal(m.Y, Values{1, -7, 4}) || !slices.Equal(m.Z, Values{2, 9, 8}) {
		t.Errorf("got %+v", m)
	}
	if m := (window{from: 0, to: 10, step: 1}).envelopeOf([]float64{3, 1, 2}).mark(); m.Kind != Line || !slices.Equal(m.Y, Values{3, 1, 2}) {
		t.Errorf("at one iteration a column, got %+v", m)
	}
}
