package format

import "gradlab/internal/judge"

// departure is what the check of an outside entry against the reference found.
type departure struct {
	Agrees    *bool   `cbor:"Agrees"`
	Message   string  `cbor:"Message"`
	Reference string  `cbor:"Reference"`
	X         profile `cbor:"X"`
	V         profile `cbor:"V"`
}

type profile struct {
	Mean      []float64 `cbor:"Mean"`
	MeanBand  []float64 `cbor:"MeanBand"`
	LogSD     []float64 `cbor:"LogSD"`
	LogSDBand []float64 `cbor:"LogSDBand"`
}

func departureOf(d *judge.Departure) *departure {
	if d == nil {
		return nil
	}
	return &departure{d.Agrees, d.Message, d.Reference, profile(d.X), profile(d.V)}
}

func (d *departure) restore() *judge.Departure {
	if d == nil {
		return nil
	}
	return &judge.Departure{Agrees: d.Agrees, Message: d.Message, Reference: d.Reference, X: judge.Profile(d.X), V: judge.Profile(d.V)}
}
