package target

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"maps"
	"math"
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// digest gives each text and list its length, so that no two sequences of them run together.
type digest struct {
	hash.Hash
	buffer []byte
}

func (d *digest) text(s string) { fmt.Fprintf(d, "%d:%s", len(s), s) }

// numbers drops the last 16 bits of each, in which two processors' means and sds may differ.
func (d *digest) numbers(values ...float64) {
	d.buffer = binary.AppendUvarint(d.buffer[:0], uint64(len(values)))
	for _, v := range values {
		if v == 0 {
			v = 0 // −0 too
		}
		d.buffer = binary.LittleEndian.AppendUint64(d.buffer, (math.Float64bits(v)+1<<15)>>16)
	}
	d.Write(d.buffer)
}

func (d *digest) matrix(m linalg.Dense) {
	for i := range m.Rows {
		d.numbers(m.Row(i)...)
	}
}

func modelDigest(m *model.Model) string {
	d, o := digest{Hash: sha256.New()}, m.Observations
	d.text(m.Family.Name)
	d.text(m.Family.Source)
	d.numbers(o.Mean, o.Offset, float64(m.Fields), m.Covariance.Jitter)
	for _, p := range m.Family.Parameters {
		d.numbers(p.Of(o))
	}
	d.numbers(o.Y...)
	d.numbers(o.Exposure...)
	for _, name := range slices.Sorted(maps.Keys(o.Columns)) {
		d.text(name)
		d.numbers(o.Columns[name]...)
	}
	d.matrix(m.Inputs)
	for _, t := range m.Covariance.Terms {
		d.text(t.Kernel.Name)
		d.numbers(t.Variance, t.Period, float64(t.Along))
		for input := range m.Inputs.Cols {
			d.numbers(t.LengthscaleOf(input))
		}
		if t.Globe != nil {
			d.numbers(float64(t.Globe.Longitude.Input), float64(t.Globe.Latitude.Input))
		}
		d.matrix(t.Table)
	}
	return fmt.Sprintf("%.8x", d.Sum(nil))
}

// basisDigest reads only some rows of U. Each has an element of every eigenvector.
func basisDigest(m *model.Model) string {
	d := digest{Hash: sha256.New()}
	d.numbers(m.Prior.Gamma...)
	row := make([]float64, len(m.Prior.Gamma))
	for _, i := range linalg.Spread(m.Prior.N, 16) {
		m.Prior.Row(row, i)
		d.numbers(row...)
	}
	return fmt.Sprintf("%.4x", d.Sum(nil))
}
