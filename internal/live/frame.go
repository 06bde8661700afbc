package live

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"gradlab/web/templates"
)

// frame is all that a page shows at one moment. It does not change once it is built, so connections can share it.
type frame struct {
	// status is for the page's controls. It must be comparable.
	status any
	// slots are HTML, and figures are viz.Figures, by the names of their places on the page. Both are encoded as JSON.
	slots, figures map[string]json.RawMessage
}

// Slots are pieces of HTML, by the names of their places on the page.
type Slots map[string]templ.Component

// newFrame renders a frame's slots. It has no figures yet.
func newFrame(ctx context.Context, status any, slots Slots) (*frame, error) {
	f := &frame{status: status, slots: map[string]json.RawMessage{}, figures: map[string]json.RawMessage{}}
	for name, component := range slots {
		html, err := templates.HTML(ctx, component)
		if err != nil {
			return nil, err
		}
		f.slots[name], _ = json.Marshal(html) // a string cannot fail
	}
	return f, nil
}

// streamFrames is Stream for a page of slots and figures. Only what has changed is sent, and nothing for a nil frame.
func (c *Conn) streamFrames(ctx context.Context, next func(ctx context.Context, view url.Values) (*frame, error)) error {
	sent := sent{slots: map[string]json.RawMessage{}, figures: map[string]json.RawMessage{}}
	return c.Stream(ctx, func(ctx context.Context, view url.Values) ([]byte, error) {
		f, err := next(ctx, view)
		if err != nil || f == nil {
			return nil, err
		}
		return sent.update(f)
	})
}

// sent is what one connection has been sent. A new one has had nothing, which is all that picking a page up again takes.
type sent struct {
	last           *frame
	slots, figures map[string]json.RawMessage
}

// update returns the message that brings the page to a frame, or nil if it is there.
func (s *sent) update(f *frame) ([]byte, error) {
	last := s.last
	if last == f {
		return nil, nil
	}
	s.last = f
	slots, figures := takeChanges(s.slots, f.slots), takeChanges(s.figures, f.figures)
	if slots == nil && figures == nil && last != nil && f.status == last.status {
		return nil, nil
	}
	status, err := json.Marshal(f.status)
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
