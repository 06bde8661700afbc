package live

import (
	"encoding/json"
	"net/url"

	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/playground"
	"gradlab/internal/turn"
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

// Playground returns each side's figure, or if the view has tune, the settings of their tuned δ.
func Playground(view url.Values, yield turn.Yield) (map[string]any, error) {
	ground, err := playground.New(view)
	if err != nil {
		return nil, err
	}
	answer := map[string]any{}
	for _, side := range playground.Sides {
		yield.Now()
		if view.Has("tune") {
			answer[playground.SideControls(side)[1].Name] = ground.Tuned(side)
		} else {
			answer[side] = ground.Figure(side).JSON()
		}
	}
	return answer, nil
}
