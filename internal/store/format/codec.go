// Package format defines the bytes of what is stored, or sent to workers: data sets, priors, chains and checkpoints.
//
// Each has a struct of its own here, whose tags are the format. The program's own types can be renamed and reshaped
// freely, since only the conversions in this package change with them. A tag never changes.
package format

import (
	"math"

	"github.com/fxamacker/cbor/v2"
)

// The encoding is CBOR, which names its fields and keeps NaN. Sorted keys give equal values equal bytes.
// The options are constant and valid, so there is no error to handle.
var (
	encoding, _ = cbor.EncOptions{Sort: cbor.SortBytewiseLexical, NaNConvert: cbor.NaNConvertNone}.EncMode()
	decoding, _ = cbor.DecOptions{MaxArrayElements: math.MaxInt32, UTF8: cbor.UTF8DecodeInvalid}.DecMode()
)

// Encode writes a struct whose fields all have tags.
func Encode(value any) ([]byte, error) { return encoding.Marshal(value) }

// Decode is the inverse of Encode.
func Decode[T any](encoded []byte) (value T, err error) {
	err = decoding.Unmarshal(encoded, &value)
	return value, err
}

// Each converts every element of a list. A nil list stays nil.
func Each[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
