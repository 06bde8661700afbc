package live

import (
	"encoding/json"

	"gradlab/internal/teach/demos"
)

// Picture is a demo at one setting, as its page takes it.
type Picture struct {
	Figures []json.RawMessage `json:"figures"`
	Working [][]string        `json:"working"`
}

// PictureOf encodes a demo's figures.
func PictureOf(p demos.Picture) *Picture {
	encoded := &Picture{Working: p.Working}
	for _, f := range p.Figures {
		encoded.Figures = append(encoded.Figures, f.JSON())
	}
	return encoded
}

// Bytes is the memory that it holds.
func (p *Picture) Bytes() (bytes int) {
	for _, f := range p.Figures {
		bytes += len(f)
	}
	return bytes
}
