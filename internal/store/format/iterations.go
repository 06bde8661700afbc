package format

import "math"

// DecodeIterations reads from a checkpoint of any format only the iterations that all of each sampler's chains have done.
func DecodeIterations(encoded []byte) (done []int, err error) {
	stored, err := Decode[struct {
		Samplers []struct {
			Chains []struct {
				State struct {
					Iteration int `cbor:"Iteration"`
				} `cbor:"State"`
			} `cbor:"Chains"`
			Posting *posting `cbor:"Posting"`
		} `cbor:"Samplers"`
	}](encoded)
	for _, set := range stored.Samplers {
		fewest := math.MaxInt
		for _, chain := range set.Chains {
			fewest = min(fewest, chain.State.Iteration)
		}
		if set.Posting != nil { // not all its chains may count
			fewest = set.Posting.Done
		}
		done = append(done, fewest)
	}
	return done, err
}
