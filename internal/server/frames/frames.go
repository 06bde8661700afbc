// Package frames holds what a live page shows, and works out what its websocket must still send.
package frames

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/a-h/templ"
)

// Frame is all that a page shows at one moment. It does not change once it is built, so sockets can share it.
type Frame struct {
	// Status is for the page's controls. It must be comparable.
	Status any
	// Slots are HTML, and Figures the JSON of a viz.Figure, by the names of their places on the page. Both are encoded.
	Slots, Figures map[string]json.RawMessage
	// Source says what the frame was made from, if all of it was up to date then. Otherwise it is empty.
	Source string
}

// New renders a frame's slots. It has no figures yet.
func New(ctx context.Context, status any, slots map[string]templ.Component) (*Frame, error) {
	f := &Frame{Status: status, Slots: map[string]json.RawMessage{}, Figures: map[string]json.RawMessage{}}
	for name, component := range slots {
		html, err := HTML(ctx, component)
		if err != nil {
			return nil, err
		}
		f.Slots[name], _ = json.Marshal(html) // a string cannot fail
	}
	return f, nil
}

// HTML renders a component.
func HTML(ctx context.Context, component templ.Component) (string, error) {
	var html strings.Builder
	err := component.Render(ctx, &html)
	return html.String(), err
}

// Sent is what one socket has been sent. A new one has had nothing, which is all that picking a page up again takes.
type Sent struct {
	last           *Frame
	slots, figures map[string]json.RawMessage
}

// Update returns the message that brings the page to a frame, or nil if it is there.
func (s *Sent) Update(f *Frame) ([]byte, error) {
	last := s.last
	if last == f {
		return nil, nil
	}
	if last == nil {
		s.slots, s.figures = map[string]json.RawMessage{}, map[string]json.RawMessage{}
	}
	s.last = f
	slots, figures := takeChanges(s.slots, f.Slots), takeChanges(s.figures, f.Figures)
	if slots == nil && figures == nil && last != nil && f.Status == last.Status {
		return nil, nil
	}
	status, err := json.Marshal(f.Status)
	// The parts are JSON already, and encoding/json would scan them all again.
	return slices.Concat([]byte(`{"status":`), status, []byte(`,"slots":{`), slots, []byte(`},"figures":{`), figures, []byte("}}")), err
}

// takeChanges brings sent up to date, and returns what changed as the members of a JSON object.
func takeChanges(sent, now map[string]json.RawMessage) (members []byte) {
	for _, name := range slices.Sorted(maps.Keys(now)) {
		if bytes.Equal(sent[name], now[name]) {
			continue
		}
		if members != nil {
			members = append(members, ',')
		}
		members, sent[name] = append(fmt.Appendf(members, "%q:", name), now[name]...), now[name]
	}
	return members
}
