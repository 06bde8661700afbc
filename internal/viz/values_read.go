package viz

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// UnmarshalText reads what MarshalText wrote, for a figure that was stored.
func (v *Values) UnmarshalText(text []byte) error {
	errForm := errors.New("a figure's values must be f or d, and then whole floats in base64")
	if len(text) == 0 {
		return errForm
	}
	size := map[byte]int{'f': 4, 'd': 8}[text[0]]
	packed, err := base64.StdEncoding.AppendDecode(nil, text[1:])
	if err != nil || size == 0 || len(packed)%size != 0 {
		return errForm
	}
	*v = nil
	for bits := range slices.Chunk(packed, size) {
		if size == 8 {
			*v = append(*v, math.Float64frombits(binary.LittleEndian.Uint64(bits)))
		} else {
			*v = append(*v, float64(math.Float32frombits(binary.LittleEndian.Uint32(bits))))
		}
	}
	return nil
}
