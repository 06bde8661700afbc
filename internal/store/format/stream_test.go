package format

import (
	"bytes"
	"io"
	"runtime"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// encodedWhole is a prior as the CBOR library writes it by itself, which is what keys have always been hashes of.
func encodedWhole(t *testing.T, of *model.Prior) []byte {
	p := of.Save()
	blocks := Each(p.Blocks, func(b model.SavedBlock) block { return block{b.Rows, (*dense)(b.Double), (*Matrix[float32])(b.Single)} })
	return testkit.Must(Encode(prior{N: p.N, Gamma: p.Gamma, Structure: p.Structure, Side: p.Side, RowOf: p.RowOf, Starts: p.Starts, Blocks: blocks}))(t)
}

func numbered[T linalg.Float](rows, cols int) *linalg.Matrix[T] {
	m := linalg.NewMatrix[T](rows, cols)
	for i := range m.Data {
		m.Data[i] = T(i)
	}
	return &m
}

func priorOf(t *testing.T, b model.SavedBlock) *model.Prior {
	return testkit.Must(model.SavedPrior{N: b.Rows, Gamma: []float64{2, 0.5}, Structure: singleTag, Blocks: []model.SavedBlock{b}}.Restore())(t)
}

func TestAStreamedPriorHasTheBytesThatTheLibraryGivesIt(t *testing.T) {
	priors := []*model.Prior{fixture.Plan(t, `{"dataset": "cox-32", "samplers": [{"name": "pcn"}]}`).Model.Prior}
	// These lie on both sides of each size at which a string's head grows.
	for _, cols := range []int{0, 1, 2, 3, 4, 30, 31, 61, 62, 8190, 8191, 16381, 16382} {
		priors = append(priors,
			priorOf(t, model.SavedBlock{Rows: 1, Double: numbered[float64](1, cols)}), priorOf(t, model.SavedBlock{Rows: 1, Single: numbered[float32](1, cols)}))
	}
	for i, p := range priors {
		streamed := testkit.Must(encodePrior(p))(t)
		if !bytes.Equal(streamed, encodedWhole(t, p)) || !bytes.Equal(encodedWhole(t, testkit.Must(decodePrior(streamed))(t)), streamed) {
			t.Errorf("prior %d has other bytes", i)
		}
	}
}

func TestAPriorThatIsCutShortIsRefused(t *testing.T) {
	whole := encodedWhole(t, priorOf(t, model.SavedBlock{Rows: 3, Double: numbered[float64](3, 2)}))
	for length := range whole {
		if _, err := decodePrior(whole[:length]); err == nil {
			t.Errorf("%d of %d bytes were taken for a prior", length, len(whole))
		}
	}
}

func allocatedBy(step func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	step()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func TestAPriorIsStreamedWithoutACopy(t *testing.T) {
	const little = 1 << 20
	p := priorOf(t, model.SavedBlock{Rows: 1000, Double: numbered[float64](1000, 1008)})
	encoded := testkit.Must(encodePrior(p))(t)
	writing := allocatedBy(func() { testkit.Must(0, WritePrior(io.Discard, p))(t) })
	reading := allocatedBy(func() { testkit.Must(ReadPrior(bytes.NewReader(encoded), len(encoded)))(t) })
	if writing > little || reading > p.Bytes()+little {
		t.Errorf("for %d bytes, writing took %d and reading %d", p.Bytes(), writing, reading)
	}
}
